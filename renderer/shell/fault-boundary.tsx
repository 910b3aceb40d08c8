import { CircleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../src/model/errors';
import { Button } from '../controls/button';
import { EmptyState } from '../controls/layout';

/** Keeps a bug in one part of the window from blanking the rest. */
export class FaultBoundary extends Component<{ readonly children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown) {
    return { message: messageOf(error) };
  }

  override render() {
    if (this.state.message === undefined) return this.props.children;
    return (
      <EmptyState icon={CircleAlert} title="This view met a fault" text={`${this.state.message} Jobs keep running.`}>
        <Button onClick={() => this.setState({ message: undefined })}>Try again</Button>
      </EmptyState>
    );
  }
}
