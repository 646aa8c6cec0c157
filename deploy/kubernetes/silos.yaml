# Needs the secrets cointcluster (token, postgres, redis) and cointcluster-tls (ca.pem, silo.pem, silo.key): see docs/operations.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: cointcluster
spec:
  replicas: 3
  minReadySeconds: 10
  # Silos of two builds refuse to share a cluster, so all old ones stop first.
  strategy:
    type: Recreate
  selector:
    matchLabels: { app: cointcluster }
  template:
    metadata:
      labels: { app: cointcluster }
    spec:
      # Five seconds for the service to stop sending requests, then up to 25 for the silo to leave its cluster.
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      # A service named cointcluster would otherwise set COINTCLUSTER_ variables of its own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: cointcluster }
      containers:
        - name: silo
          image: cointcluster:0.2.0
          ports:
            - { name: http, containerPort: 8080 }
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
          env:
            - { name: COINTCLUSTER_ADDRESS, valueFrom: { fieldRef: { fieldPath: status.podIP } } }
            - { name: COINTCLUSTER_TOKEN, valueFrom: { secretKeyRef: { name: cointcluster, key: token } } }
            - { name: COINTCLUSTER_POSTGRES, valueFrom: { secretKeyRef: { name: cointcluster, key: postgres } } }
            - { name: COINTCLUSTER_REDIS, valueFrom: { secretKeyRef: { name: cointcluster, key: redis } } }
            - { name: COINTCLUSTER_TLS_CA, value: /tls/ca.pem }
            - { name: COINTCLUSTER_TLS_CERTIFICATE, value: /tls/silo.pem }
            - { name: COINTCLUSTER_TLS_KEY, value: /tls/silo.key }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            preStop:
              exec: { command: [sleep, "5"] }
          resources:
            requests: { cpu: "2", memory: 2Gi }
            # The CPU limit is also the number of worker threads.
            limits: { cpu: "2", memory: 8Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tls, secret: { secretName: cointcluster-tls, defaultMode: 288 } }
        - { name: tmp, emptyDir: {} }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: cointcluster
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: cointcluster }
---
apiVersion: v1
kind: Service
metadata:
  name: cointcluster
spec:
  selector: { app: cointcluster }
  ports:
    - { name: http, port: 80, targetPort: http }
---
# Its name resolves to every ready silo: --cluster cointcluster-gateways:30000
apiVersion: v1
kind: Service
metadata:
  name: cointcluster-gateways
spec:
  clusterIP: None
  selector: { app: cointcluster }
  ports:
    - { name: gateway, port: 30000, targetPort: gateway }
