import { receive } from '../../api/client';
import { Button } from '../../controls/button';
import { Select } from '../../controls/inputs';
import { Field, Notice } from '../../controls/layout';
import { keepingParameters, parametersOf, useMethod } from '../methods';
import { scanRoute, useAnswer, withoutGrid } from '../requests';
import { useRecipe, useScan } from '../session';

/** The instrument's methods. One that does not fit the scan can still be picked, and the preview then says why not. */
export function MethodChoice() {
  const { session, scan } = useScan();
  const method = useMethod();
  const advice = useAnswer('advice', { recipe: withoutGrid(useRecipe()) }, (...request) =>
    receive(scanRoute.advice.$post(...request)),
  ).value;
  const recommended = scan.methods.find(({ id }) => id === advice?.recommended.method);
  const choose = (chosen: typeof method) =>
    session.setRecipe({
      ...keepingParameters(session.recipe, (key) => key in parametersOf(chosen)),
      method: chosen.id,
    });
  const fits = ({ id }: typeof method) => advice?.objections[id] === undefined;
  const options = [...scan.methods]
    .sort((a, b) => Number(fits(b)) - Number(fits(a)))
    .map((value) => ({ value, label: value.title + (fits(value) ? '' : ' (does not fit)') }));
  return (
    <div className="recipe-notice">
      <Field label="Method" hint={method.summary}>
        <Select label="Method" value={method} options={options} onChange={choose} />
      </Field>
      {recommended && (
        <Notice tone="info">
          Recommended: {recommended.title}. {advice?.recommended.reason}{' '}
          {recommended !== method && <Button onClick={() => choose(recommended)}>Use it</Button>}
        </Notice>
      )}
    </div>
  );
}
