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
          # Not /health/ready: it fails on every node at once when scoring stalls, although they can still take statements.
          readinessProbe:
            httpGet: { path: /health/database, port: http }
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
  annotations:
    # An open page lives on one node, so a browser must keep to it.
    traefik.ingress.kubernetes.io/service.sticky.cookie: "true"
    traefik.ingress.kubernetes.io/service.sticky.cookie.httponly: "true"
    traefik.ingress.kubernetes.io/service.sticky.cookie.secure: "true"
spec:
  selector: { app: monitoring }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: monitoring
spec:
  # An upload may be a gigabyte, so raise the readTimeout of Traefik's entry point. docs/operations.md says what another controller needs.
  ingressClassName: traefik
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
