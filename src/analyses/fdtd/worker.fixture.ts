// For tests: a pool worker that loads only the 3D solver.
import { parentPort } from "node:worker_threads";
import { nodeEndpoint } from "../pool/host.ts";
import { serveJobs } from "../pool/serve.ts";
import { pulseJob } from "./job.ts";

serveJobs([pulseJob], nodeEndpoint(parentPort!));
