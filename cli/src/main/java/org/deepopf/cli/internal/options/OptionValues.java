package org.deepopf.cli.internal.options;

import java.math.BigDecimal;
import java.util.function.DoublePredicate;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.text.Messages;

/** Reads the values of options, with errors that name the option and the remedy. */
public final class OptionValues {
  private OptionValues() {}

  /** Returns a finite decimal number that passes a test. */
  public static double number(String option, String text, DoublePredicate valid, String remedy) {
    double value;
    try {
      value = new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw invalid(option, text, remedy);
    }
    if (!Double.isFinite(value) || !valid.test(value)) {
      throw invalid(option, text, remedy);
    }
    return value;
  }

  public static InputException invalid(String option, String text, String remedy) {
    return new InputException(option + " cannot be " + Messages.quote(text) + ". " + remedy);
  }
}
