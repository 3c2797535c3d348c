# docs/monitoring.md has a row for each alert. The windows suit a snapshot at least every five minutes.
groups:
  - name: deepopf
    rules:
      # Only the instance that answered last knows a grid's present state.
      - record: grid:deepopf_unchecked_outages
        expr: max by (grid) (deepopf_unchecked_outages and topk by (grid) (1, deepopf_last_answer_timestamp_seconds > 0))
      - record: grid:deepopf_unchecked_mw
        expr: max by (grid) (deepopf_unchecked_mw and topk by (grid) (1, deepopf_last_answer_timestamp_seconds > 0))

      - alert: DeepOpfDown
        expr: absent(deepopf_ready == 1)
        for: 1m
        labels: { severity: page }
        annotations: { summary: No instance is answering snapshots. }

      - alert: DeepOpfNotSecure
        expr: sum by (grid, status) (increase(deepopf_snapshots_total{status!="SECURE"}[5m])) > 0
        labels: { severity: page }
        annotations: { summary: "{{ $labels.grid }} has been {{ $labels.status }}." }

      # Only the last plan counts. Seconds that are NaN, as where all is secure, pass no comparison.
      - alert: DeepOpfTroubleAhead
        expr: max by (grid) (deepopf_ahead_trouble_seconds <= 3600 and topk by (grid) (1, deepopf_last_answer_timestamp_seconds > 0))
        labels: { severity: page }
        annotations: { summary: "The plan of {{ $labels.grid }} is not secure within the hour." }

      - alert: DeepOpfReserveShort
        expr: sum by (grid) (increase(deepopf_reserve_shortfalls_total[5m])) > 0
        labels: { severity: page }
        annotations: { summary: "A zone of {{ $labels.grid }} has lacked reserve." }

      # The megawatts follow the load, so they count as grown only well above the past day's peak.
      - alert: DeepOpfUncheckedGrew
        expr: >
          grid:deepopf_unchecked_outages > min_over_time(grid:deepopf_unchecked_outages[1h])
          or grid:deepopf_unchecked_mw > 1.25 * max_over_time(grid:deepopf_unchecked_mw[1d] offset 15m)
        labels: { severity: page }
        annotations: { summary: "More of {{ $labels.grid }} hangs on outages that are not checked." }

      - alert: DeepOpfNoResults
        expr: time() - max by (grid) (max_over_time(deepopf_last_answer_timestamp_seconds[15m])) > 600
        for: 5m
        labels: { severity: page }
        annotations: { summary: "{{ $labels.grid }} has had no dispatch for ten minutes or more." }

      # Results may flow, and still be for a time that is long past.
      - alert: DeepOpfResultsOld
        expr: time() - (max by (grid) (max_over_time(deepopf_newest_snapshot_timestamp_seconds[15m])) > 0) > 900
        for: 2m
        labels: { severity: page }
        annotations: { summary: "The newest dispatch of {{ $labels.grid }} is for a time over 15 minutes ago." }

      - alert: DeepOpfStalled
        expr: max(deepopf_stalled) == 1
        for: 1m
        labels: { severity: page }
        annotations: { summary: A partition gets nothing committed. }

      - alert: DeepOpfInputUnread
        expr: max by (topic) (deepopf_input_unread) == 1
        for: 5m
        labels: { severity: page }
        annotations: { summary: "No instance reads {{ $labels.topic }}." }

      - alert: DeepOpfTelemetrySilent
        expr: min by (grid) (deepopf_telemetry_silent) == 1
        for: 1m
        labels: { severity: page }
        annotations: { summary: "The telemetry of {{ $labels.grid }} has stopped." }

      - alert: DeepOpfStatusIgnored
        expr: max by (grid) (deepopf_telemetry_ignored_statuses and deepopf_telemetry_silent == 0) > 0
        labels: { severity: ticket }
        annotations: { summary: "{{ $labels.grid }} has equipment in service that its snapshots leave out." }

      - alert: DeepOpfControlLeftOut
        expr: max by (grid) (deepopf_telemetry_controls_left_out and deepopf_telemetry_silent == 0) > 0
        labels: { severity: page }
        annotations: { summary: "{{ $labels.grid }} is dispatched without one of its operator's controls." }

      - alert: DeepOpfForecastLacking
        expr: max by (grid) (deepopf_telemetry_forecast_lacking and deepopf_telemetry_silent == 0) == 1
        for: 5m
        labels: { severity: ticket }
        annotations: { summary: "{{ $labels.grid }} does not look ahead in full." }

      - alert: DeepOpfWaitingForRegistry
        expr: max(deepopf_registry_waiting) == 1
        for: 1m
        labels: { severity: page }
        annotations: { summary: Snapshots are waiting for the schema registry. }

      - alert: DeepOpfFallingBehind
        expr: max by (topic) (min_over_time(deepopf_input_lag_records[5m])) > 1000
        for: 5m
        labels: { severity: ticket }
        annotations: { summary: "More than 1000 records keep waiting in {{ $labels.topic }}." }

      - alert: DeepOpfRejections
        expr: sum by (cause) (increase(deepopf_rejections_total[10m])) > 0
        labels: { severity: ticket }
        annotations: { summary: "Records are being rejected as {{ $labels.cause }}." }

      - alert: DeepOpfAborting
        expr: sum(increase(deepopf_transactions_aborted_total[15m])) > 5
        labels: { severity: ticket }
        annotations: { summary: Transactions keep being aborted. }

      - alert: DeepOpfBundleRefused
        expr: sum(increase(deepopf_model_refusals_total[30m])) > 0
        labels: { severity: ticket }
        annotations: { summary: "A new bundle was refused, and the old one still serves." }

      - alert: DeepOpfSolverFallback
        expr: sum by (grid) (increase(deepopf_solver_results_total{solver="highs"}[30m])) > 0
        labels: { severity: ticket }
        annotations: { summary: "Snapshots of {{ $labels.grid }} have fallen back to HiGHS." }

      - alert: DeepOpfRetrain
        expr: >
          sum by (grid) (rate(deepopf_out_of_range_total[6h]))
          / sum by (grid) (rate(deepopf_snapshots_total[6h])) > 0.2
        for: 1h
        labels: { severity: ticket }
        annotations: { summary: "Over 20 % of {{ $labels.grid }} lies outside the trained range." }
