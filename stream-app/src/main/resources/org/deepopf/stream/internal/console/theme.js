// Light or dark: the operator's last choice, or else the system's. Paper is always light.
// This runs before the page is first drawn, so that a dark room gets no white flash.
{
  const KEY = "deepopf-theme";
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = null;

  /** Canvases do not follow the style sheet, so they are told. */
  const show = (theme) => {
    root.dataset.theme = ["light", "dark"].includes(theme) ? theme : system.matches ? "dark" : "light";
    dispatchEvent(new Event("themechange"));
  };

  /** A browser may forbid storage. The choice then lasts as long as the page. */
  const withStorage = (work) => {
    try {
      work(localStorage);
    } catch {}
    show(chosen);
  };

  withStorage((it) => (chosen = it.getItem(KEY)));
  document.addEventListener("click", ({ target }) => {
    if (target.id !== "theme") return;
    chosen = root.dataset.theme === "dark" ? "light" : "dark";
    withStorage((it) => it.setItem(KEY, chosen));
  });
  system.addEventListener("change", () => matchMedia("print").matches || show(chosen));
  addEventListener("beforeprint", () => show("light"));
  addEventListener("afterprint", () => show(chosen));
}
