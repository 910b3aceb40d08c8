appId: app.tomodesk.desktop
productName: Tomodesk
icon: assets/icon.png
directories:
  output: release
  buildResources: assets
files:
  - dist
  - assets
  - "!assets/{launchers,icon.svg}"
  - "!dist/{api.*,gpu.cjs}"
  - "!**/*.map"
  - "!node_modules/piscina/{benchmark,docs,examples,src,test,test-jest}"
  - "!**/node_modules/{webgpu,@webgpu,debug,ms}/**"
extraResources:
  - { from: assets/launchers, to: . }
  - { from: LICENSE, to: LICENSE }
asarUnpack:
  - dist/hdf5-filters
npmRebuild: false
electronLanguages: [en-US, en]
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true
fileAssociations:
  - { ext: xtekct, name: Nikon CT scan, role: Viewer, mimeType: application/x-xtekct }
  - { ext: txrm, name: Zeiss CT scan, role: Viewer, mimeType: application/x-txrm }
win:
  target: [nsis, portable]
nsis:
  oneClick: false
  perMachine: false
  allowToChangeInstallationDirectory: true
  artifactName: ${productName}-${version}-setup.${ext}
mac:
  target: dmg
  category: public.app-category.medical
linux:
  target: [AppImage, deb]
  category: Science
  executableName: tomodesk-app
  maintainer: The Tomodesk authors
# The package has no home page, which a .deb must otherwise name.
extraMetadata:
  homepage: file:///opt/Tomodesk
