// The app behind `npm run synth` and `cdk deploy`. Options come from the file named by `--context config=FILE`.
import { App, CfnOutput, Stack } from 'aws-cdk-lib';
import { readOptionsFile } from '../shared/options-file.js';
import { ConversionPipeline } from './index.js';

const app = new App({ outdir: process.env.CDK_OUTDIR ?? 'cdk.out' });
const stack = new Stack(app, 'Docmill', { description: 'Docmill: converts the documents dropped in a bucket' });
const config: string | undefined = app.node.tryGetContext('config');
const pipeline = new ConversionPipeline(stack, 'Pipeline', { options: config ? await readOptionsFile(config) : {} });

new CfnOutput(stack, 'InputBucket', { value: pipeline.inputBucket.bucketName });
new CfnOutput(stack, 'OutputBucket', { value: pipeline.outputBucket.bucketName });
new CfnOutput(stack, 'Topic', { value: pipeline.topic.topicArn });

process.stderr.write(`Synthesized ${stack.stackName} into ${app.synth().directory}\n`);
