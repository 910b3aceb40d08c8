import { Button } from '../../controls/button';
import { FactList } from '../../controls/fact-list';
import { Notice, Section } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { useInspected } from '../inspected';
import { correctVoxelSize, editVoxelSize } from '../measure/voxel-size-dialog';
import { gridFacts, recipeFacts, warningsOf } from '../recipe-facts';

export function AboutSection() {
  const inspected = useInspected();
  const { isLive, recorded } = inspected;
  const recipe = recipeFacts(inspected);
  return (
    <>
      <Section title="Volume">
        <FactList facts={gridFacts(inspected)} />
        <div className="row">
          <Button disabled={isLive} onClick={() => editVoxelSize(inspected)}>
            Correct the voxel size…
          </Button>
          {recorded && <Button onClick={() => attempt(() => correctVoxelSize(inspected))}>Restore</Button>}
        </div>
        {!isLive &&
          warningsOf(inspected).map((warning) => (
            <Notice key={warning} tone="warning">
              {warning}
            </Notice>
          ))}
      </Section>
      {Object.keys(recipe).length > 0 && (
        <Section title="Made with">
          <FactList facts={recipe} />
        </Section>
      )}
    </>
  );
}
