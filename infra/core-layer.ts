import { AssetHashType, DockerImage } from 'aws-cdk-lib';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import { coreFolder } from './assets/folders.js';
import { buildLayer } from './assets/layer.js';
import { RUNTIME } from './stage-function.js';

/** Context that builds the layer for another platform than Lambda's, such as "darwin-arm64", to run it in tests. */
const PLATFORM_CONTEXT = 'docmill:layerPlatform';

export function coreLayer(scope: Construct, architecture: lambda.Architecture): lambda.LayerVersion {
  const platform: string =
    scope.node.tryGetContext(PLATFORM_CONTEXT) ?? `linux-${architecture.name === 'arm64' ? 'arm64' : 'x64'}`;
  const tryBundle = (folder: string) => {
    buildLayer(folder, platform);
    return true;
  };
  return new lambda.LayerVersion(scope, 'Core', {
    description: 'Docmill: the engine and its libraries',
    compatibleRuntimes: [RUNTIME],
    compatibleArchitectures: [architecture],
    code: lambda.Code.fromAsset(coreFolder, {
      assetHashType: AssetHashType.OUTPUT,
      // CDK demands an image, but never turns to it: the local build succeeds or throws. The command keys its cache.
      bundling: { local: { tryBundle }, image: DockerImage.fromRegistry('unused'), command: [platform] },
    }),
  });
}
