# Takes OTLP from the silos, and hands it to the Aspire dashboard. Add your own exporters here.
receivers:
  otlp:
    protocols:
      grpc: { endpoint: "0.0.0.0:4317" }
      http: { endpoint: "0.0.0.0:4318" }

processors:
  memory_limiter: { check_interval: 1s, limit_mib: 400 }
  batch: {}

exporters:
  otlp/aspire:
    endpoint: aspire:18889
    tls: { insecure: true }

service:
  pipelines:
    traces: { receivers: [otlp], processors: [memory_limiter, batch], exporters: [otlp/aspire] }
    metrics: { receivers: [otlp], processors: [memory_limiter, batch], exporters: [otlp/aspire] }
    logs: { receivers: [otlp], processors: [memory_limiter, batch], exporters: [otlp/aspire] }
