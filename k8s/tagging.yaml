# `npm run k8s` renders this from deploy/helm. Change it there, or in an overlay of your own.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: retort-tagging
  labels:
    app.kubernetes.io/name: retort
    app.kubernetes.io/instance: retort
    app.kubernetes.io/component: tagging
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: retort
      app.kubernetes.io/instance: retort
      app.kubernetes.io/component: tagging
  policyTypes:
    - Ingress
  ingress:
    - ports:
        - port: 8888
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: retort
              app.kubernetes.io/instance: retort
              app.kubernetes.io/component: gateway
    - ports:
        - port: 9464
      from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: retort-tagging
  labels:
    app.kubernetes.io/name: retort
    app.kubernetes.io/instance: retort
    app.kubernetes.io/component: tagging
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: retort
      app.kubernetes.io/instance: retort
      app.kubernetes.io/component: tagging
---
apiVersion: v1
kind: Service
metadata:
  name: retort-tagging
  labels:
    app.kubernetes.io/name: retort
    app.kubernetes.io/instance: retort
    app.kubernetes.io/component: tagging
spec:
  selector:
    app.kubernetes.io/name: retort
    app.kubernetes.io/instance: retort
    app.kubernetes.io/component: tagging
  ports:
    - name: http
      port: 8888
      targetPort: http
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: retort-tagging
  labels:
    app.kubernetes.io/name: retort
    app.kubernetes.io/instance: retort
    app.kubernetes.io/component: tagging
spec:
  replicas: 2
  progressDeadlineSeconds: 3600
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: retort
      app.kubernetes.io/instance: retort
      app.kubernetes.io/component: tagging
  template:
    metadata:
      labels:
        app.kubernetes.io/component: tagging
        app.kubernetes.io/instance: retort
        app.kubernetes.io/name: retort
      annotations:
        checksum/settings: 04ae5c93e1cf14bbffe57a0fd71eff1a0603b863fda8d0c83602f65f53716252
    spec:
      serviceAccountName: retort
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35
      securityContext:
        fsGroup: 1000
        runAsGroup: 1000
        runAsNonRoot: true
        runAsUser: 1000
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: retort
              app.kubernetes.io/instance: retort
              app.kubernetes.io/component: tagging
      containers:
        - name: tagging
          image: retort:0.1.0
          imagePullPolicy: IfNotPresent
          args:
            - start
            - --service
            - tagging
          envFrom:
            - configMapRef:
                name: retort
          env:
            - name: RETORT_KAFKA_PASSWORD
              valueFrom:
                secretKeyRef:
                  key: RETORT_KAFKA_PASSWORD
                  name: retort
            - name: RETORT_MONGODB_URL
              valueFrom:
                secretKeyRef:
                  key: RETORT_MONGODB_URL
                  name: retort
            - name: RETORT_SCHEMA_REGISTRY_URL
              valueFrom:
                secretKeyRef:
                  key: RETORT_SCHEMA_REGISTRY_URL
                  name: retort
                  optional: true
            - name: RETORT_SERVICE_SECRET
              valueFrom:
                secretKeyRef:
                  key: RETORT_SERVICE_SECRET
                  name: retort
            - name: RETORT_THREADS
              valueFrom:
                resourceFieldRef:
                  divisor: "1"
                  resource: requests.cpu
          ports:
            - name: http
              containerPort: 8888
            - name: metrics
              containerPort: 9464
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 20
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 3
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 250m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop:
                - ALL
            readOnlyRootFilesystem: true
          volumeMounts:
            - name: tmp
              mountPath: /tmp
            - name: kafka-ca
              mountPath: /etc/retort/kafka-ca
              readOnly: true
      volumes:
        - name: tmp
          emptyDir: {}
        - name: kafka-ca
          secret:
            secretName: retort-kafka-ca
