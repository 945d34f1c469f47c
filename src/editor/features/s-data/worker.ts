import { newFilesWorker } from "../files/tasks.ts";

/** For previews, whose work is short. */
export const previewWorker = newFilesWorker();
