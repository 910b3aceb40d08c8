import { Button } from '../../controls/button';
import { Notice, Section } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { useInspected } from '../inspected';
import { correctVoxelSize, editVoxelSize } from '../measure/voxel-size-dialog';
import { gridFacts, recipeFacts, warningsOf } from '../recipe-facts';

export function AboutSection() {
  const inspected = useInspected();
  const { isLive, recorded } = inspected;
  return (
    <Section title="Volume">
      <dl className="facts">
        {Object.entries({ ...gridFacts(inspected), ...recipeFacts(inspected) }).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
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
  );
}
