// Loaded into every process that the tests start. Results depend on the number of threads, whose default is the
// number of cores, so the tests see two on any machine.
import { syncBuiltinESMExports } from "node:module";
import os from "node:os";

os.availableParallelism = () => 2;
syncBuiltinESMExports();
