import type { Analysis } from "../types.ts";
import { eoResponse } from "./eo-response.ts";
import { eye } from "./eye.ts";
import { opticalSpectrum } from "./optical-spectrum.ts";
import { transient } from "./transient.ts";

export const TIME_ANALYSES: readonly Analysis[] = [transient, eye, opticalSpectrum, eoResponse];
