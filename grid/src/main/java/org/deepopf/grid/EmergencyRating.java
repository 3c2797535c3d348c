package org.deepopf.grid;

import org.deepopf.engine.InputException;

/** The limit on a branch after an outage: one of its ratings, times a factor. */
public record EmergencyRating(Column column, double factor) {
  /** The normal rating holds after an outage too. */
  public static final EmergencyRating NORMAL = new EmergencyRating(Column.A, 1);

  /** Refuses a factor that is not a finite number above 0. */
  public EmergencyRating {
    if (!(factor > 0 && Double.isFinite(factor))) {
      throw new InputException(
          "The factor on the emergency rating is " + factor + ". Give one above 0, such as 1.2.");
    }
  }

  /** Which of a branch's ratings. */
  public enum Column {
    A,
    B,
    C
  }

  /** Returns the branch's limit after an outage, infinite if it has none. */
  public double limitMw(Branch branch) {
    return factor
        * switch (column) {
          case A -> branch.ratingMw();
          case B -> branch.ratingBMw();
          case C -> branch.ratingCMw();
        };
  }
}
