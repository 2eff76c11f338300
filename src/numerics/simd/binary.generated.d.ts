/** kernels.as.ts compiled to WebAssembly, in base64. The build writes it. */
declare const binary: string;
export default binary;
