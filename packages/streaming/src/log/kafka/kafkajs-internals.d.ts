// The parts of kafkajs that its public API hides. Its version is pinned, and the Kafka tests use them all.

declare module "kafkajs/src/cluster/index.js" {
  export default class Cluster {
    constructor(
      options: import("kafkajs").KafkaConfig & {
        logger: import("kafkajs").Logger;
        allowAutoTopicCreation: boolean;
      },
    );
    readonly brokerPool: {
      connect(): Promise<void>;
      refreshMetadata(topics: string[]): Promise<void>;
      findBroker(node: { nodeId: number }): Promise<import("./brokers.js").Broker>;
    };
    findTopicPartitionMetadata(topic: string): import("kafkajs").PartitionMetadata[];
  }
}

declare module "kafkajs/src/network/requestQueue/index.js" {
  export default class RequestQueue {
    readonly pending: readonly unknown[];
    scheduleCheckPendingRequests: (this: RequestQueue) => void;
  }
}

declare module "kafkajs/src/protocol/error.js" {
  const errors: { createErrorFromCode(code: number): Error };
  export default errors;
}

declare module "kafkajs/src/protocol/requests/fetch/v11/request.js" {
  export default function fetchRequest(options: {
    replicaId: number;
    isolationLevel: number;
    maxWaitTime: number;
    minBytes: number;
    maxBytes: number;
    topics: { topic: string; partitions: { partition: number; fetchOffset: string; maxBytes: number }[] }[];
  }): unknown;
}
