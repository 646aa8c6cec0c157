groups:
  - name: cointcluster
    rules:
      # A model under a steady stream is always a little behind, so it is stale only if it has also stopped moving.
      - alert: CointClusterModelStale
        expr: >
          max by (panel, model) (cointcluster_model_versions_behind) > 0
          and max by (panel, model) (changes(cointcluster_model_data_version[5m])) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.panel }}/{{ $labels.model }} is {{ $value }} versions behind its panel, and is not catching up."

      # Under a steady stream the newest complete result is always behind, so it is old only if it has also stopped moving.
      - alert: CointClusterInferenceOld
        expr: >
          max by (panel, model) (cointcluster_model_data_version - cointcluster_model_inference_version) > 0
          and max by (panel, model) (changes(cointcluster_model_inference_version[30m])) == 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "The inference of {{ $labels.panel }}/{{ $labels.model }} is {{ $value }} versions behind its estimate, and no bootstrap has ended lately."

      - alert: CointClusterModelFailing
        expr: max by (panel, model) (cointcluster_model_failing) == 1
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.panel }}/{{ $labels.model }} cannot be estimated on the latest data. Its result has the error."

      # The alarm's own threshold bounds its false alarms, so it needs no time to settle.
      - alert: CointClusterRelationBroken
        expr: max by (panel, model) (cointcluster_model_alarm) == 1
        labels: { severity: warning }
        annotations:
          summary: "The relation of {{ $labels.panel }}/{{ $labels.model }} has broken. Its `alarm` names the period and the units."

      - alert: CointClusterHorizonEnded
        expr: max by (panel, model) (cointcluster_model_horizon_ended) == 1
        labels: { severity: info }
        annotations:
          summary: "{{ $labels.panel }}/{{ $labels.model }} is no longer watched for a break. Track it with a later --calibrate-to."

      - alert: CointClusterSiloLost
        expr: up{job="cointcluster"} == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "The silo {{ $labels.instance }} does not answer."

      # Where targets are discovered, a lost silo's target goes too, and only the count tells.
      - alert: CointClusterShrunk
        expr: min(cointcluster_silos) < quantile(0.5, quantile_over_time(0.5, cointcluster_silos[1h]))
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "The cluster has {{ $value }} active silos, fewer than it has mostly had in the last hour."
