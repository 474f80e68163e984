// What a canvas needs from the page: its size, and the theme's colours.
import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The element's size in CSS pixels: zero until it has been laid out. */
export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** Reads from the style sheets, and again whenever VS Code changes the theme. */
export function useTheme<Theme>(read: (variable: (name: string) => string) => Theme): Theme {
  const readNow = (): Theme => {
    const style = getComputedStyle(document.body);
    return read((name) => style.getPropertyValue(name).trim());
  };
  const [theme, setTheme] = useState(readNow);
  useLayoutEffect(() => {
    const observer = new MutationObserver(() => setTheme(readNow()));
    for (const element of [document.documentElement, document.body]) observer.observe(element, { attributes: true });
    return () => observer.disconnect();
  }, []);
  return theme;
}

/** Gives a canvas a size in device pixels. Setting the same size again would throw its memory away. */
export function sizedContext(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser has no 2D canvas.');
  return context;
}
