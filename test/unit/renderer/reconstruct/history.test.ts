import { expect, test } from 'vitest';
import { edited, historyOf, redone, undone } from '../../../../renderer/reconstruct/recipe/history';

const recipe = (cutoff) => ({ format: 1, settings: { cutoff } });

test('one drag of a slider is one step of undo, and a later drag is another', () => {
  const edits = [
    [0.9, 0],
    [0.8, 100],
    [0.7, 200],
    [0.6, 5000],
  ];
  const history = edits.reduce(
    (past, [value, time]) => edited(past, recipe(value), { topic: 'cutoff', time }),
    historyOf(recipe(1)),
  );
  expect(undone(history).present).toEqual(recipe(0.7));
  expect(undone(undone(history)).present).toEqual(recipe(1));
  expect(redone(redone(undone(undone(undone(history))))).present).toEqual(recipe(0.6));
});

test('an edit after an undo ends what could be redone, unless it changes nothing', () => {
  const history = undone(edited(historyOf(recipe(1)), recipe(0.5)));
  expect(edited(history, recipe(1)).future).toEqual([recipe(0.5)]);
  expect(edited(history, recipe(0.2)).future).toEqual([]);
});
