declare module "indigo-ketcher/jsNoRender" {
  interface Options {
    set(key: string, value: string): void;
    delete(): void;
  }

  export default function initialise(settings: object): Promise<{
    MapStringString: new () => Options;
    /** Throws a string. */
    convert(text: string, format: string, options: Options): string;
  }>;
}
