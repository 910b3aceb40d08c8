import {
  Box3,
  BoxGeometry,
  BufferGeometry,
  CylinderGeometry,
  DirectionalLight,
  DoubleSide,
  Group,
  HemisphereLight,
  LineBasicMaterial,
  LineSegments,
  MathUtils,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type Object3D,
  PerspectiveCamera,
  Scene,
  SphereGeometry,
  Vector3,
} from 'three';
import type { Pose } from '../../../src/instruments/shared/solid';
import type { Rays, RigPart } from '../../../src/instruments/simulator';

export type Poses = Readonly<Record<string, Pose>>;

const viewDirection = new Vector3(0.3, -1, 0.5).normalize();
const beamColour = '#ffd45e';
const seenThrough = { transparent: true, depthWrite: false };

/** An instrument's declared parts as a three.js scene, with a camera that can take it all in. */
export class RigScene {
  readonly scene = new Scene();
  readonly camera = new PerspectiveCamera(24);
  private readonly model = new Group();
  private readonly mounts = new Map<string, Group>();
  private readonly rayGeometries: BufferGeometry[] = [];
  private readonly shapes = {
    box: new BoxGeometry(),
    ellipsoid: new SphereGeometry(0.5, 20, 12),
    cylinder: new CylinderGeometry(0.5, 0.5, 1, 32).rotateX(Math.PI / 2),
  };
  private readonly looks = {
    source: new MeshLambertMaterial({ color: '#d9a441' }),
    detector: new MeshLambertMaterial({ color: '#4db2ff', emissive: '#12395a' }),
    frame: new MeshLambertMaterial({ color: '#707987' }),
    object: new MeshLambertMaterial({ color: '#dfe5ee', opacity: 0.5, ...seenThrough }),
    detail: new MeshLambertMaterial({ color: '#ff9d7a', opacity: 0.3, ...seenThrough }),
    beam: new MeshBasicMaterial({ color: beamColour, side: DoubleSide, ...seenThrough }),
    rays: new LineBasicMaterial({ color: beamColour, ...seenThrough }),
  };

  constructor() {
    const sky = new HemisphereLight('#ffffff', '#3a4150', 1.5);
    const sun = new DirectionalLight('#ffffff', 1.8);
    sky.position.set(0, 0, 1);
    sun.position.set(0.6, -1, 1.2);
    this.camera.up.set(0, 0, 1);
    this.scene.add(sky, sun, this.model);
  }

  build(rig: readonly RigPart[]): void {
    for (const geometry of this.rayGeometries.splice(0)) geometry.dispose();
    this.model.clear();
    this.mounts.clear();
    for (const part of rig) this.mountOf(part.mount).add(...this.objectsOf(part));
  }

  pose(poses: Poses, isBeamOn: boolean): void {
    for (const [name, { turn, shift }] of Object.entries(poses)) {
      const mount = this.mountOf(name);
      mount.rotation.z = MathUtils.degToRad(turn);
      mount.position.set(...shift);
    }
    this.looks.beam.opacity = isBeamOn ? 0.13 : 0.025;
    this.looks.rays.opacity = isBeamOn ? 0.6 : 0.15;
  }

  /** Moves the camera back until every part is in view in all these poses, and gives the point that it looks at. */
  frame(aspect: number, tour: readonly Poses[]): Vector3 {
    const { camera } = this;
    const corners = tour.flatMap((poses) => this.cornersAt(poses));
    const middle = new Box3().setFromPoints(corners).getCenter(new Vector3());
    const right = new Vector3().crossVectors(camera.up, viewDirection).normalize();
    const up = new Vector3().crossVectors(viewDirection, right);
    const slope = 0.92 * Math.tan(MathUtils.degToRad(camera.fov / 2));
    const distance = corners.reduce((most, corner) => {
      const offset = corner.sub(middle);
      const aside = Math.max(Math.abs(offset.dot(right)) / aspect, Math.abs(offset.dot(up)));
      return Math.max(most, offset.dot(viewDirection) + aside / slope);
    }, 0);
    camera.position.copy(middle).addScaledVector(viewDirection, distance);
    camera.lookAt(middle);
    Object.assign(camera, { aspect, near: distance / 100, far: distance * 20 }).updateProjectionMatrix();
    return middle;
  }

  dispose(): void {
    for (const held of [...this.rayGeometries, ...Object.values(this.shapes), ...Object.values(this.looks)])
      held.dispose();
  }

  private cornersAt(poses: Poses): Vector3[] {
    this.pose(poses, false);
    this.model.updateMatrixWorld(true);
    return [...this.mounts.values()]
      .flatMap((mount) => mount.children as Mesh[])
      .flatMap(({ geometry, matrixWorld }) => {
        if (!geometry.boundingBox) geometry.computeBoundingBox();
        const { min, max } = geometry.boundingBox ?? new Box3();
        const corners = [min.x, max.x].flatMap((x) =>
          [min.y, max.y].flatMap((y) => [min.z, max.z].map((z) => new Vector3(x, y, z))),
        );
        return corners.map((corner) => corner.applyMatrix4(matrixWorld));
      });
  }

  private mountOf(name = ''): Group {
    const mount = this.mounts.get(name) ?? new Group();
    if (!mount.parent) this.model.add(mount);
    this.mounts.set(name, mount);
    return mount;
  }

  private objectsOf(part: RigPart): Object3D[] {
    if (part.shape === 'rays') return this.raysOf(part);
    const mesh = new Mesh(this.shapes[part.shape], this.looks[part.role]);
    const [x, y, z] = (part.rotation ?? [0, 0, 0]).map(MathUtils.degToRad);
    mesh.position.set(...part.centre);
    mesh.scale.set(...part.size);
    mesh.rotation.set(x, y, z, 'ZYX');
    return [mesh];
  }

  private raysOf({ lines, filled }: Rays): Object3D[] {
    const geometryOf = (points: readonly (readonly number[])[]) => {
      const geometry = new BufferGeometry().setFromPoints(points.map((point) => new Vector3().fromArray(point)));
      this.rayGeometries.push(geometry);
      return geometry;
    };
    const edges = new LineSegments(geometryOf(lines.flat()), this.looks.rays);
    if (!filled) return [edges];
    const triangles = lines
      .slice(1)
      .flatMap(([from, to], before) => [...lines[before], to, lines[before][0], to, from]);
    return [edges, new Mesh(geometryOf(triangles), this.looks.beam)];
  }
}
