// What the bundler makes of files that are not code. See xtask/js/bundle.js.

declare module "*.css";

declare module "folder:*" {
  const texts: Readonly<Record<string, string>>;
  export default texts;
}

// These are copied into pkg/. Their address is `new URL(path, import.meta.url)`.
declare module "*.webp" {
  const path: string;
  export default path;
}

declare module "*.gz" {
  const path: string;
  export default path;
}
