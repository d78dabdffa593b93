# Two nodes on your PostgreSQL. Make the secret first, and name your own image and address: see docs/operations.md.
apiVersion: v1
kind: ConfigMap
metadata:
  name: monitoring
data:
  Monitoring__PublicUrl: https://monitoring.example.org
  ASPNETCORE_FORWARDEDHEADERS_ENABLED: "true"
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: monitoring
spec:
  replicas: 2
  selector:
    matchLabels: { app: monitoring }
  template:
    metadata:
      labels: { app: monitoring }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: monitoring }
      containers:
        - name: monitoring
          image: monitoring:0.1.0
          envFrom:
            - configMapRef: { name: monitoring }
            - secretRef: { name: monitoring }
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 300
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            timeoutSeconds: 5
          resources:
            requests: { cpu: "1", memory: 1Gi }
            limits: { memory: 3Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: scratch, mountPath: /tmp }
      volumes:
        # An import is unpacked here while it is read.
        - name: scratch
          emptyDir: { sizeLimit: 24Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: monitoring
spec:
  minAvailable: 1
  selector:
    matchLabels: { app: monitoring }
---
apiVersion: v1
kind: Service
metadata:
  name: monitoring
spec:
  selector: { app: monitoring }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: monitoring
  annotations:
    # For ingress-nginx; give another controller the same. An open page lives on one node, and an upload may be a gigabyte.
    nginx.ingress.kubernetes.io/affinity: cookie
    nginx.ingress.kubernetes.io/proxy-body-size: 1100m
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
spec:
  tls:
    - { hosts: [monitoring.example.org], secretName: monitoring-tls }
  rules:
    - host: monitoring.example.org
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: monitoring, port: { name: http } }
