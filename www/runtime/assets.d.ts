// What the bundler makes of files that are not code. See xtask/js/bundle.js.

declare module "*.css";

declare module "*.md" {
  const text: string;
  export default text;
}

declare module "*.txt" {
  const text: string;
  export default text;
}

declare module "folder:*" {
  const texts: Readonly<Record<string, string>>;
  export default texts;
}

// These are copied into pkg/. Their address is `new URL(path, import.meta.url)`.
declare module "*.svg" {
  const path: string;
  export default path;
}

declare module "*.png" {
  const path: string;
  export default path;
}

declare module "*.webp" {
  const path: string;
  export default path;
}

declare module "*.woff2" {
  const path: string;
  export default path;
}

declare module "*.msh" {
  const path: string;
  export default path;
}

declare module "*.gz" {
  const path: string;
  export default path;
}
