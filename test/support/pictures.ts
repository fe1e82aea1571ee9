import sharp from "sharp";

export function png(width: number, height: number) {
  return sharp({ create: { width, height, channels: 3, background: "teal" } })
    .png()
    .toBuffer();
}

export function measure(picture: Buffer) {
  return sharp(picture).metadata();
}
