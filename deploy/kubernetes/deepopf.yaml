# Needs the image, a bundle at models/grid on the volume, and the Kafka settings:
#   kubectl create secret generic deepopf-kafka --from-file=kafka.properties
apiVersion: apps/v1
kind: Deployment
metadata:
  name: deepopf
spec:
  replicas: 2
  selector:
    matchLabels: { app: deepopf }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      labels: { app: deepopf }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8080" }
    spec:
      automountServiceAccountToken: false
      # A service's variables could be mistaken for DEEPOPF_KAFKA_ settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: deepopf }
      containers:
        - name: deepopf
          image: deepopf:0.1.0
          args:
            - run
            - --model=/data/models/grid
            - --archive=/data/served
            - --config=/etc/deepopf/kafka.properties
            - --http-host=0.0.0.0
            - --http-port=8080
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: { cpu: "1", memory: 1Gi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: kafka, mountPath: /etc/deepopf, readOnly: true }
            # The native libraries are unpacked here, and run from here.
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: deepopf }
        - name: kafka
          secret: { secretName: deepopf-kafka }
        - name: tmp
          emptyDir: {}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: deepopf
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: { storage: 5Gi }
---
# A console shows its own instance's partitions, so each pod keeps an address of its own.
apiVersion: v1
kind: Service
metadata:
  name: deepopf
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app: deepopf }
  ports:
    - { name: http, port: 8080 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: deepopf
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: deepopf }
