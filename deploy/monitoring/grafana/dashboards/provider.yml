apiVersion: 1
providers:
  - name: CointCluster
    type: file
    options: { path: /etc/grafana/provisioning/dashboards }
