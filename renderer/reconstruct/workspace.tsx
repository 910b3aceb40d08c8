import { Welcome } from '../library/welcome';

export default function ReconstructWorkspace() {
  return <Welcome />;
}
