#!/bin/sh
# Creates DeepOPF's topics and grants each role its rights, with Kafka's own tools from the PATH.
# The arguments go to those tools: --bootstrap-server HOST:PORT [--command-config FILE]
set -eu

: "${PARTITIONS:=4}" "${REPLICAS:=3}" "${IN_SYNC:=2}" "${APPLICATION_ID:=deepopf}"
: "${PROCESSOR:=User:deepopf}" "${REPLAYER:=User:deepopf-replay}"
: "${FEEDER:=User:scada}" "${READER:=User:market}"
outputs="dispatch feasibility-audit load-snapshots-rejected"

for topic in scada-telemetry load-snapshots $outputs; do
  case $topic in scada-telemetry) bytes=1048588 ;; load-snapshots) bytes=4194304 ;; *) bytes=8388608 ;; esac
  kafka-topics.sh "$@" --create --if-not-exists --topic "$topic" \
    --partitions "$PARTITIONS" --replication-factor "$REPLICAS" --config retention.ms=-1 \
    --config "min.insync.replicas=$IN_SYNC" --config "max.message.bytes=$bytes"
done

while read -r principal operations pattern kind name; do
  # shellcheck disable=SC2046 # The operations are a list of words.
  kafka-acls.sh "$@" --add --allow-principal "$principal" --resource-pattern-type "$pattern" \
    "--$kind" "$name" $(echo ",$operations" | sed 's/,/ --operation /g') </dev/null
done <<RIGHTS
$PROCESSOR Read,Write,DescribeConfigs literal topic load-snapshots
$PROCESSOR Read literal topic scada-telemetry
$PROCESSOR All prefixed topic $APPLICATION_ID-
$PROCESSOR Read literal group $APPLICATION_ID
$PROCESSOR Write prefixed transactional-id $APPLICATION_ID-
$REPLAYER Read literal topic load-snapshots
$REPLAYER Write prefixed transactional-id deepopf-replay-
$FEEDER Write literal topic load-snapshots
$FEEDER Write literal topic scada-telemetry
$READER Read literal topic load-snapshots
$READER Read prefixed group market
$(for topic in $outputs; do
  echo "$PROCESSOR Read,Write,DescribeConfigs literal topic $topic"
  echo "$REPLAYER Read literal topic $topic"
  echo "$REPLAYER Create,Read,Write,DescribeConfigs prefixed topic $topic."
  echo "$READER Read literal topic $topic"
done)
RIGHTS
