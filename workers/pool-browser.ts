import { JOBS } from "../src/analyses/pool/jobs.ts";
import { serveJobs } from "../src/analyses/pool/serve.ts";
import "./solve-store.ts";

serveJobs(JOBS);
