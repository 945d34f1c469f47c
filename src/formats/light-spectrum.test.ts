import { expect, it } from "vitest";
import { readLightSpectrum } from "./light-spectrum.ts";

it.each([
  "400,1.5\n500,2\n",
  "# a lamp\nWavelength (nm);Irradiance (W/m²/nm)\n400;1,5\n\n500;2\n",
  "0.4\t1500\r\n0.5\t2000\r\n",
  "nm,note,irradiance\n400,a,1.5\n500,b,2\n",
  "lambda_um,E_W_m2_nm\n0.4,1.5\n0.5,2\n",
  "Wvlgth nm,Etr,Global tilt,Direct\n400,9,1.5,9\n500,9,2,9\n",
])("reads %j", (text) => {
  expect(readLightSpectrum(text, "sun.csv")).toEqual({
    type: "table",
    wavelength: [0.4, 0.5],
    irradiance: [1.5, 2],
  });
});

it.each([
  ["nm,E\nn/a,1\n500,2\n600,1", /line 2: expected a wavelength/],
  ["hello", /expected two columns/],
  ["400,1\n500,x\n600,1", /line 2: expected an irradiance/],
  ["400,1,2\n500,1,2", /2 columns beside the wavelength/],
  ["nm,mW/cm2/nm\n400,1\n500,1", /must be in/],
])("refuses %j", (text, message) => {
  expect(() => readLightSpectrum(text, "sun.csv")).toThrow(message);
});
