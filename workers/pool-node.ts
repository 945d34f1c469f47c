import { parentPort } from "node:worker_threads";
import { nodeEndpoint } from "../src/analyses/pool/host.ts";
import { JOBS } from "../src/analyses/pool/jobs.ts";
import { serveJobs } from "../src/analyses/pool/serve.ts";

serveJobs(JOBS, nodeEndpoint(parentPort!));
