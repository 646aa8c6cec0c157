# promtool test rules alerts.test.yml
rule_files: [alerts.yml]

tests:
  - name: a stuck model is stale, and one that follows a stream is not
    interval: 1m
    input_series:
      - { series: 'cointcluster_model_versions_behind{panel="p", model="stuck"}', values: 2x20 }
      - { series: 'cointcluster_model_data_version{panel="p", model="stuck"}', values: 7x20 }
      - { series: 'cointcluster_model_versions_behind{panel="p", model="busy"}', values: 1x20 }
      - { series: 'cointcluster_model_data_version{panel="p", model="busy"}', values: 1+1x20 }
    alert_rule_test:
      - { eval_time: 3m, alertname: CointClusterModelStale }
      - eval_time: 10m
        alertname: CointClusterModelStale
        exp_alerts:
          - exp_labels: { severity: warning, panel: p, model: stuck }
            exp_annotations: { summary: "p/stuck is 2 versions behind its panel, and is not catching up." }

  - name: inference is old when no bootstrap ends, and not when it merely trails a stream
    interval: 1m
    input_series:
      - { series: 'cointcluster_model_data_version{panel="p", model="stuck"}', values: 9x90 }
      - { series: 'cointcluster_model_inference_version{panel="p", model="stuck"}', values: 7x90 }
      - { series: 'cointcluster_model_data_version{panel="p", model="busy"}', values: 9+1x90 }
      - { series: 'cointcluster_model_inference_version{panel="p", model="busy"}', values: 1+1x90 }
    alert_rule_test:
      - { eval_time: 20m, alertname: CointClusterInferenceOld }
      - eval_time: 70m
        alertname: CointClusterInferenceOld
        exp_alerts:
          - exp_labels: { severity: warning, panel: p, model: stuck }
            exp_annotations: { summary: "The inference of p/stuck is 2 versions behind its estimate, and no bootstrap has ended lately." }

  - name: a failing model alerts once for all silos, until it recovers
    interval: 1m
    input_series:
      - { series: 'cointcluster_model_failing{panel="p", model="m", instance="a"}', values: 0 1 1 1 1 0 }
      - { series: 'cointcluster_model_failing{panel="p", model="m", instance="b"}', values: 0 1 1 1 1 0 }
    alert_rule_test:
      - eval_time: 4m
        alertname: CointClusterModelFailing
        exp_alerts:
          - exp_labels: { severity: warning, panel: p, model: m }
            exp_annotations: { summary: "p/m cannot be estimated on the latest data. Its result has the error." }
      - { eval_time: 5m, alertname: CointClusterModelFailing }

  - name: a broken relation alerts until its alarm is withdrawn, and the end of a horizon is told
    interval: 1m
    input_series:
      - { series: 'cointcluster_model_alarm{panel="p", model="m", instance="a"}', values: 0 1 1 0 }
      - { series: 'cointcluster_model_alarm{panel="p", model="m", instance="b"}', values: 0 1 1 0 }
      - { series: 'cointcluster_model_horizon_ended{panel="p", model="m"}', values: 0 0 0 1 }
    alert_rule_test:
      - eval_time: 1m
        alertname: CointClusterRelationBroken
        exp_alerts:
          - exp_labels: { severity: warning, panel: p, model: m }
            exp_annotations: { summary: "The relation of p/m has broken. Its `alarm` names the period and the units." }
      - { eval_time: 3m, alertname: CointClusterRelationBroken }
      - { eval_time: 2m, alertname: CointClusterHorizonEnded }
      - eval_time: 3m
        alertname: CointClusterHorizonEnded
        exp_alerts:
          - exp_labels: { severity: info, panel: p, model: m }
            exp_annotations: { summary: "p/m is no longer watched for a break. Track it with a later --calibrate-to." }

  - name: a lost silo alerts by its target and by the count
    interval: 1m
    input_series:
      - { series: 'up{job="cointcluster", instance="a"}', values: 1x40 }
      - { series: 'up{job="cointcluster", instance="b"}', values: 1x29 0x10 }
      - { series: 'cointcluster_silos{instance="a"}', values: 2x29 1x10 }
    alert_rule_test:
      - { eval_time: 20m, alertname: CointClusterSiloLost }
      - { eval_time: 20m, alertname: CointClusterShrunk }
      - eval_time: 35m
        alertname: CointClusterSiloLost
        exp_alerts:
          - exp_labels: { severity: critical, job: cointcluster, instance: b }
            exp_annotations: { summary: "The silo b does not answer." }
      - eval_time: 35m
        alertname: CointClusterShrunk
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "The cluster has 1 active silos, fewer than it has mostly had in the last hour." }
