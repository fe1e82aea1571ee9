// The package's `exports` name no types for this build, which has the same interface as the main one.
declare module "ketcher-standalone/dist/binaryWasmNoRender" {
  export * from "ketcher-standalone";
}
