package org.deepopf.stream.internal.events;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.Result;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.series.internal.fields.Accessor;
import org.deepopf.series.internal.fields.RecordShape;
import org.jspecify.annotations.Nullable;

/** Answers each method of {@link Result} with its namesake in the two events, when it is called. */
record PublishedResult(Answer answer) implements InvocationHandler {
  private static final List<Accessor> FIELDS =
      Stream.of(Result.class.getMethods()).map(Accessor::of).toList();
  private static final RecordShape OF_COVERAGE = RecordShape.of(Coverage.class);

  static final PairedFields DISPATCH = new PairedFields(FIELDS, Dispatch.getClassSchema());
  static final PairedFields AUDIT = new PairedFields(FIELDS, FeasibilityAudit.getClassSchema());
  static final PairedFields COVERAGE =
      new PairedFields(OF_COVERAGE.fields(), FeasibilityAudit.getClassSchema());

  static final PairedFields SWITCHED_OFF =
      new PairedFields(OF_COVERAGE.fields(), Dispatch.getClassSchema());

  static Result of(Answer answer) {
    return (Result)
        Proxy.newProxyInstance(
            Result.class.getClassLoader(),
            new Class<?>[] {Result.class},
            new PublishedResult(answer));
  }

  @Override
  public @Nullable Object invoke(Object result, Method method, Object[] arguments)
      throws Throwable {
    String name = method.getName();
    return switch (name) {
      case "equals" -> result == arguments[0];
      case "hashCode" -> System.identityHashCode(result);
      case "toString" -> answer.toString();
      case "coverage" -> OF_COVERAGE.make(COVERAGE.read(answer.audit()));
      case "ahead" -> PlanTimes.read(answer.dispatch());
      // An older audit states none, and all of its limits have the same penalty.
      case "overloadCost" ->
          Objects.requireNonNullElse(
              answer.audit().getOverloadCost(),
              answer.overloadPenalty() * answer.audit().getOverloadMw());
      case "reserveShortCost" ->
          answer.reservePenalty() * Arrays.stream(((Result) result).reserveShortMw()).sum();
      // An older dispatch states no sum over its islands, but its audit lists them.
      case "unservedMw", "surplusMw" ->
          DISPATCH.read(name, answer.dispatch()) instanceof Double mw && mw > 0
              ? mw
              : InvocationHandler.invokeDefault(result, method);
      default ->
          AUDIT.has(name)
              ? AUDIT.read(name, answer.audit())
              : DISPATCH.read(name, answer.dispatch());
    };
  }
}
