package org.deepopf.grid.internal.matpower;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The constants that MATPOWER's {@code idx_*} functions return, in the order in which they do. */
final class ColumnNames {
  /** A name without a value has the one after that of the name before. */
  private static final Map<String, Map<String, Double>> BY_FUNCTION =
      Map.of(
          "idx_bus",
              counted(
                  "PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX"
                      + " VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"),
          "idx_brch",
              counted(
                  "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT"
                      + " QT MU_SF MU_ST ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX"),
          "idx_gen",
              counted(
                  "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX"
                      + " MU_QMIN PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30"
                      + " RAMP_Q APF"),
          "idx_cost", counted("PW_LINEAR POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST"),
          "idx_ct",
              counted(
                  "CT_LABEL CT_PROB CT_TABLE CT_TBUS=1 CT_TGEN CT_TBRCH CT_TAREABUS CT_TAREAGEN"
                      + " CT_TAREABRCH CT_ROW=4 CT_COL CT_CHGTYPE CT_REP=1 CT_REL CT_ADD"
                      + " CT_NEWVAL=7 CT_TLOAD=7 CT_TAREALOAD CT_LOAD_ALL_PQ=1 CT_LOAD_FIX_PQ"
                      + " CT_LOAD_DIS_PQ CT_LOAD_ALL_P CT_LOAD_FIX_P CT_LOAD_DIS_P CT_TGENCOST=9"
                      + " CT_TAREAGENCOST CT_MODCOST_F=-1 CT_MODCOST_X=-2"));

  /** What {@code define_constants} defines. */
  static final Map<String, Double> ALL =
      BY_FUNCTION.values().stream()
          .flatMap(it -> it.entrySet().stream())
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

  private ColumnNames() {}

  /** Returns what a function returns, which is nothing if it is not one of these. */
  static List<Double> returnedBy(String function) {
    return List.copyOf(BY_FUNCTION.getOrDefault(function, Map.of()).values());
  }

  private static Map<String, Double> counted(String names) {
    Map<String, Double> values = new LinkedHashMap<>();
    double value = 0;
    for (String entry : names.split(" ", -1)) {
      String[] parts = entry.split("=", -1);
      value = parts.length == 1 ? value + 1 : Double.parseDouble(parts[1]);
      values.put(parts[0], value);
    }
    return values;
  }
}
