import react from "@vitejs/plugin-react";
import { type Plugin, defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";

/** Plotly and React Flow set styles inline. Scripts come only from the app's own files. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const contentSecurityPolicy: Plugin = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: () => [
    {
      tag: "meta",
      attrs: { "http-equiv": "Content-Security-Policy", content: POLICY },
      injectTo: "head-prepend",
    },
  ],
};

const offline = VitePWA({
  injectRegister: false,
  manifest: {
    name: "Etalon",
    short_name: "Etalon",
    description: "A photonic circuit editor and simulator",
    theme_color: "#ffffff",
    icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
  },
  workbox: { globPatterns: ["**/*.{js,css,html,woff2}"], clientsClaim: true, inlineWorkboxRuntime: true },
});

/** A dependency has a directive for a compiler that is not in use, and some imports are dynamic only to break a cycle. */
const QUIET = {
  checks: { moduleLevelDirective: false, ineffectiveDynamicImport: false, bundlerTimings: false },
};

export default defineConfig({
  base: "./",
  plugins: [react(), contentSecurityPolicy, offline],
  define: { global: "globalThis" },
  // A menu in a dialog stays open only if the two share one stack of layers and of focus traps.
  resolve: { dedupe: ["@radix-ui/react-focus-scope", "@radix-ui/react-dismissable-layer"] },
  worker: { format: "es", rolldownOptions: QUIET },
  build: {
    outDir: "dist/editor",
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
    rolldownOptions: QUIET,
  },
});
