rule_files: [alerts.yml]

tests:
  - name: a healthy processor raises nothing, though one instance holds no partition
    interval: 1m
    input_series:
      - { series: 'deepopf_ready{instance="a"}', values: 1+0x90 }
      - { series: 'deepopf_snapshots_total{grid="g",status="SECURE"}', values: 0+10x90 }
      - { series: 'deepopf_snapshots_total{grid="g",status="OVERLOADED"}', values: 3+0x90 }
      - { series: 'deepopf_out_of_range_total{grid="g"}', values: 0+1x90 }
      - { series: 'deepopf_last_answer_timestamp_seconds{grid="g",instance="a"}', values: 0+60x90 }
      - { series: 'deepopf_last_answer_timestamp_seconds{grid="g",instance="b"}', values: 0+0x90 }
      - { series: 'deepopf_telemetry_silent{grid="g",instance="a"}', values: 0+0x90 }
      - { series: 'deepopf_telemetry_silent{grid="g",instance="b"}', values: 1+0x90 }
      - { series: deepopf_lag_records, values: 2+0x90 }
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
      - { series: deepopf_registry_waiting, values: 1+0x90 }
      - { series: deepopf_lag_records, values: 0+100x90 }
      - { series: 'deepopf_rejections_total{cause="invalid"}', values: 0+1x90 }
      - { series: deepopf_transactions_aborted_total, values: 0+1x90 }
      - { series: deepopf_model_refusals_total, values: 0+0x70 1+0x19 }
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 80m
        exp_samples: [{ labels: "{}", value: 10 }]
