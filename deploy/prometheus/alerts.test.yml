rule_files: [alerts.yml]

tests:
  - name: a healthy processor raises nothing, though one instance holds no partition
    interval: 1m
    input_series:
      - { series: 'deepopf_ready{instance="a"}', values: 1+0x90 }
      - { series: 'deepopf_snapshots_total{grid="g",status="SECURE"}', values: 0+10x90 }
      - { series: 'deepopf_snapshots_total{grid="g",status="OVERLOADED"}', values: 3+0x90 }
      - { series: 'deepopf_solver_results_total{grid="g",solver="none"}', values: 0+6x90 }
      - { series: 'deepopf_solver_results_total{grid="g",solver="own"}', values: 0+4x90 }
      - { series: 'deepopf_solver_results_total{grid="g",solver="highs"}', values: 0+0x20 1+0x69 }
      - { series: 'deepopf_out_of_range_total{grid="g"}', values: 0+1x90 }
      - { series: 'deepopf_last_answer_timestamp_seconds{grid="g",instance="a"}', values: 0+60x90 }
      - { series: 'deepopf_last_answer_timestamp_seconds{grid="g",instance="b"}', values: 0+0x90 }
      - { series: 'deepopf_telemetry_silent{grid="g",instance="a"}', values: 0+0x90 }
      - { series: 'deepopf_telemetry_silent{grid="g",instance="b"}', values: 1+0x90 }
      - { series: 'deepopf_unchecked_outages{grid="g",instance="a"}', values: 5+0x40 4+0x49 }
      - { series: 'deepopf_unchecked_mw{grid="g",instance="a"}', values: 100+1x90 }
      - { series: 'deepopf_reserve_shortfalls_total{grid="g"}', values: 2+0x90 }
      - { series: 'deepopf_telemetry_ignored_statuses{grid="g",instance="a"}', values: 0+0x90 }
      - { series: 'deepopf_telemetry_ignored_statuses{grid="g",instance="b"}', values: 1+0x90 }
      - { series: 'deepopf_telemetry_controls_left_out{grid="g",instance="a"}', values: 0+0x90 }
      - { series: 'deepopf_telemetry_controls_left_out{grid="g",instance="b"}', values: 1+0x90 }
      - { series: 'deepopf_telemetry_forecast_lacking{grid="g",instance="a"}', values: 0+0x90 }
      - { series: 'deepopf_telemetry_forecast_lacking{grid="g",instance="b"}', values: 1+0x90 }
      - { series: 'deepopf_input_lag_records{topic="load-snapshots"}', values: 2+0x90 }
      - { series: 'deepopf_input_unread{topic="scada-telemetry"}', values: 0+0x90 }
      - { series: deepopf_stalled, values: 0+0x90 }
      - { series: 'deepopf_ahead_trouble_seconds{grid="g",instance="a"}', values: 7200+0x70 NaN+0x19 }
      - { series: 'deepopf_ahead_trouble_seconds{grid="g",instance="b"}', values: 300+0x90 }
      - { series: 'deepopf_newest_snapshot_timestamp_seconds{grid="g",instance="a"}', values: 0+60x90 }
      - { series: 'deepopf_newest_snapshot_timestamp_seconds{grid="g",instance="b"}', values: 60+0x90 }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 80m, exp_samples: [] }

  - name: a processor in every kind of trouble raises every alert
    interval: 1m
    input_series:
      - { series: deepopf_ready, values: 0+0x90 }
      - { series: 'deepopf_snapshots_total{grid="g",status="OVERLOADED"}', values: 0+10x90 }
      - { series: 'deepopf_out_of_range_total{grid="g"}', values: 0+5x90 }
      - { series: 'deepopf_last_answer_timestamp_seconds{grid="g"}', values: 60+0x90 }
      - { series: 'deepopf_telemetry_silent{grid="g"}', values: 1+0x90 }
      - { series: 'deepopf_unchecked_outages{grid="g"}', values: 0+0x70 1+0x19 }
      - { series: 'deepopf_reserve_shortfalls_total{grid="g"}', values: 0+1x90 }
      - { series: 'deepopf_telemetry_silent{grid="h"}', values: 0+0x90 }
      - { series: 'deepopf_telemetry_ignored_statuses{grid="h"}', values: 1+0x90 }
      - { series: 'deepopf_telemetry_controls_left_out{grid="h"}', values: 1+0x90 }
      - { series: 'deepopf_telemetry_forecast_lacking{grid="h"}', values: 1+0x90 }
      - { series: deepopf_registry_waiting, values: 1+0x90 }
      - { series: 'deepopf_input_lag_records{topic="scada-telemetry"}', values: 150000+0x90 }
      - { series: 'deepopf_input_unread{topic="scada-telemetry"}', values: 1+0x90 }
      - { series: deepopf_stalled, values: 1+0x90 }
      - { series: 'deepopf_ahead_trouble_seconds{grid="g"}', values: 300+0x90 }
      - { series: 'deepopf_newest_snapshot_timestamp_seconds{grid="g"}', values: 0+30x90 }
      - { series: 'deepopf_rejections_total{cause="invalid"}', values: 0+1x90 }
      - { series: deepopf_transactions_aborted_total, values: 0+1x90 }
      - { series: deepopf_model_refusals_total, values: 0+0x70 1+0x19 }
      - { series: 'deepopf_solver_results_total{grid="g",solver="highs"}', values: 0+0x70 1+0x19 }
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 80m
        exp_samples: [{ labels: "{}", value: 20 }]

  - name: what is unchecked grows in number or in megawatts, whatever a former owner still shows
    interval: 1m
    input_series:
      - { series: 'deepopf_last_answer_timestamp_seconds{grid="count",instance="old"}', values: 1+0x40 }
      - { series: 'deepopf_last_answer_timestamp_seconds{grid="count",instance="new"}', values: 60+60x40 }
      - { series: 'deepopf_unchecked_outages{grid="count",instance="old"}', values: 9+0x40 }
      - { series: 'deepopf_unchecked_outages{grid="count",instance="new"}', values: 2+0x30 3+0x9 }
      - { series: 'deepopf_last_answer_timestamp_seconds{grid="mw"}', values: 60+60x40 }
      - { series: 'deepopf_unchecked_outages{grid="mw"}', values: 2+0x40 }
      - { series: 'deepopf_unchecked_mw{grid="mw"}', values: 20+0x30 150+0x9 }
    promql_expr_test:
      - { expr: 'ALERTS{alertname="DeepOpfUncheckedGrew"}', eval_time: 29m, exp_samples: [] }
      - expr: count by (grid) (ALERTS{alertname="DeepOpfUncheckedGrew", alertstate="firing"})
        eval_time: 35m
        exp_samples: [{ labels: '{grid="count"}', value: 1 }, { labels: '{grid="mw"}', value: 1 }]
