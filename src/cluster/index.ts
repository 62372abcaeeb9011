// The entry freshet-ml/cluster: training on many threads or machines. It needs Node, and for Redis bullmq and ioredis.
export { startWorker } from "./redis.js";
export { type ShardOptions, type ShardResult, trainInShards } from "./train.js";
