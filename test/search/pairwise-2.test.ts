import { testShard } from "./pairwise";

testShard(1, 2);
