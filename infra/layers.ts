import { AssetHashType, DockerImage } from 'aws-cdk-lib';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import type { Settings } from '../layers/core/model/options.js';
import type { FunctionName } from '../shared/messages.js';
import { bundleFolder, coreFolder } from './assets/folders.js';
import { buildLayer, bytesIn, checkSize } from './assets/layer.js';
import { buildLibreOfficeLayer } from './assets/libreoffice-layer.js';
import { functionPlans } from './functions.js';
import { RUNTIME } from './stage-function.js';

/** Context that builds the layer for another platform than Lambda's, such as "darwin-arm64", to run it in tests. */
const PLATFORM_CONTEXT = 'docmill:layerPlatform';

/** By the key of a build. CDK builds each only once in a process, for however many pipelines. */
const builtBytes = new Map<string, number>();

interface Layer {
  version: lambda.LayerVersion;
  /** Unzipped. 0 where CDK skips the build, as it does for a stack that is not selected. */
  bytes: number;
}

export class Layers {
  readonly #core: Layer;

  constructor(
    private readonly scope: Construct,
    private readonly architecture: lambda.Architecture,
    { ocr, ocrLanguages }: Settings,
  ) {
    const platform: string =
      scope.node.tryGetContext(PLATFORM_CONTEXT) ?? `linux-${architecture.name === 'arm64' ? 'arm64' : 'x64'}`;
    const languages = ocr === 'off' ? [] : ocrLanguages;
    this.#core = this.#layer('Core', 'the engine and its libraries', [platform, ...languages], (folder) =>
      buildLayer(folder, platform, languages),
    );
  }

  /** Throws if the function would be too large with them. */
  of(name: FunctionName): lambda.LayerVersion[] {
    const layers = [this.#core];
    if (functionPlans[name].runsLibreOffice)
      layers.push(this.#layer('LibreOffice', 'LibreOffice in WebAssembly', ['libreoffice'], buildLibreOfficeLayer));
    checkSize(
      name,
      layers.reduce((total, { bytes }) => total + bytes, bytesIn(bundleFolder(name))),
    );
    return layers.map(({ version }) => version);
  }

  #layer(id: string, description: string, key: string[], build: (folder: string) => void): Layer {
    const tryBundle = (folder: string) => {
      build(folder);
      builtBytes.set(key.join(), bytesIn(folder));
      return true;
    };
    const version = new lambda.LayerVersion(this.scope, id, {
      description: `Docmill: ${description}`,
      compatibleRuntimes: [RUNTIME],
      compatibleArchitectures: [this.architecture],
      code: lambda.Code.fromAsset(coreFolder, {
        assetHashType: AssetHashType.OUTPUT,
        // CDK demands an image, but never turns to it: the local build succeeds or throws. The command keys its cache.
        bundling: { local: { tryBundle }, image: DockerImage.fromRegistry('unused'), command: key },
      }),
    });
    return { version, bytes: builtBytes.get(key.join()) ?? 0 };
  }
}
