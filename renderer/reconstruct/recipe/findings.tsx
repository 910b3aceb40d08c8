import { Checkbox } from '../../controls/inputs';
import { Notice, Section } from '../../controls/layout';
import { useFieldPlan, usePlan } from '../requests';
import { useRecipe, useScan } from '../session';

/** Why the recipe cannot run, and everything that was guessed, ignored or is likely to spoil the result. */
export function Findings() {
  const { scan, session } = useScan();
  const isJoined = useRecipe().settings.stitch === true;
  const plan = usePlan();
  const isShownByPreview = useFieldPlan().error !== undefined;
  const warnings = [...new Set(plan.value?.warnings ?? scan.warnings)];
  return (
    <>
      {plan.error && !isShownByPreview && (
        <div className="recipe-notice">
          <Notice tone="error">{plan.error}</Notice>
        </div>
      )}
      {scan.partCount > 1 && (
        <div className="recipe-notice">
          <Checkbox
            label="Join all parts"
            value={isJoined}
            onChange={(joins) => session.setSetting('stitch', joins || undefined)}
          >
            Join all {scan.partCount} stacked parts into one volume
          </Checkbox>
        </div>
      )}
      {warnings.length > 0 && (
        <Section title={warnings.length === 1 ? '1 warning' : `${warnings.length} warnings`}>
          <div className="warnings">
            {warnings.map((warning) => (
              <Notice key={warning} tone="warning">
                {warning}
              </Notice>
            ))}
          </div>
        </Section>
      )}
    </>
  );
}
