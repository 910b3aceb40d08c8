import { Download, Grid3x3, LocateFixed, RotateCcw } from 'lucide-react';
import { Button, IconButton, Spinner } from '../controls/button';
import { chooseTool, isDrawingTool, keyBindings, tools } from './bindings';
import { useInspected, useView } from './inspected';
import { describeVoxel } from './recipe-facts';
import { AnalysisButton } from './result-analysis';
import { askExport } from './share/export-dialog';
import { ShareMenu } from './share/share-menu';
import type { Tool } from './view-state';

export function Toolbar() {
  const inspected = useInspected();
  const { name, header, isLive, axisCount } = inspected;
  const { hint } = tools[useView('tool').tool];
  return (
    <div className="inspect-toolbar pane-bar">
      {axisCount > 1 && <SliceTools />}
      <div className="inspect-title grow ellipsis">
        <strong>{name}</strong>
        <span className="muted">
          {hint ?? `${header.grid.size.join(' × ')} at ${describeVoxel(header.grid.spacing, header.lengthUnit)}`}
        </span>
      </div>
      {isLive && (
        <span className="row muted">
          <Spinner />
          Still being computed
        </span>
      )}
      <AnalysisButton />
      <Button variant="quiet" icon={Download} disabled={isLive} onClick={() => askExport(inspected)}>
        Export
      </Button>
      <ShareMenu />
    </div>
  );
}

function SliceTools() {
  const inspected = useInspected();
  const { tool, showsCrosshair, interpolate } = useView('tool', 'showsCrosshair', 'interpolate');
  const buttons = (areDrawing: boolean) =>
    (Object.keys(tools) as Tool[])
      .filter((name) => isDrawingTool(name) === areDrawing)
      .map((name) => (
        <IconButton
          key={name}
          icon={tools[name].icon}
          label={tools[name].label}
          shortcut={tools[name].key}
          pressed={tool === name}
          disabled={areDrawing && inspected.isLive}
          onClick={() => chooseTool(inspected, name)}
        />
      ));
  const command = (name: 'crosshair' | 'interpolate' | 'reset') => {
    const { action, keys, run } = keyBindings[name];
    return { label: action, shortcut: keys[0], onClick: () => run(inspected) };
  };
  return (
    <>
      <div className="tool-group">{buttons(false)}</div>
      <div className="tool-group">{buttons(true)}</div>
      <div className="tool-group">
        <IconButton icon={LocateFixed} pressed={showsCrosshair} {...command('crosshair')} />
        <IconButton icon={Grid3x3} pressed={interpolate} {...command('interpolate')} />
        <IconButton icon={RotateCcw} {...command('reset')} />
      </div>
    </>
  );
}
