import type * as T from "./types";

/** The 3D view. These are its signatures; it draws nothing yet. */
export class View {
  readonly canvas = document.createElement("canvas");
  readonly status: T.ViewStatus = "loading";
  constructor(host: HTMLElement) {
    host.append(this.canvas);
  }
  setBody(_body: T.Body | null): void {}
  setPaint(_paint: T.Paint): void {}
  setStyle(_style: Partial<T.BodyStyle>): void {}
  setCut(_plane: T.Plane | null): void {}
  planeAt(normal: T.Vec3, _fraction: number): T.Plane {
    return { point: [0, 0, 0], normal };
  }
  setIsosurfaces(_isosurfaces: T.Isosurfaces | null): void {}
  setVectors(_name: string, _arrows: T.VectorArrows | null): void {}
  setLayer(_name: string, _layer: T.Layer | null): void {}
  clearLayers(_prefix = ""): void {}
  setKey(_name: string, _entries: readonly T.KeyEntry[] | null): void {}
  setInsets(_insets: Partial<T.Insets>): void {}
  setTextScale(_scale: number): void {}
  get camera(): T.Camera {
    return { azimuth: 0, elevation: 0, zoom: 1, target: [0, 0, 0] };
  }
  setCamera(_camera: Partial<T.Camera>): void {}
  fit(_direction: { azimuth?: number; elevation?: number } = {}): void {}
  flyTo(_center: T.Vec3, _radius: number): void {}
  project(_point: T.Vec3): T.Pixel | null {
    return null;
  }
  unproject(_pixel: T.Pixel, _through: T.Vec3, _normal?: T.Vec3): T.Vec3 | null {
    return null;
  }
  pick(pixel: T.Pixel): T.Pick {
    return { ...pixel, body: null, layer: null };
  }
  setDragTool(_tool: T.DragTool | null): void {}
  on<K extends keyof T.ViewEvents>(_name: K, _listener: (event: T.ViewEvents[K]) => void) {
    return () => {};
  }
  toPng(_width: number, _height: number): Promise<Blob> {
    return Promise.reject(new Error("the 3D view is not ready"));
  }
  dispose(): void {}
}
