/**
 * The pipeline as a CDK construct.
 *
 *     import { ConversionPipeline } from 'docmill/cdk';
 *     const pipeline = new ConversionPipeline(stack, 'Docmill', { options: { outputs: ['text', 'markdown'] } });
 *     pipeline.outputBucket.grantRead(indexer);
 */
export { ConversionPipeline, type ConversionPipelineProps } from './conversion-pipeline.js';
