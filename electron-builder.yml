appId: org.farglass.Farglass
productName: Farglass
copyright: Copyright © 2026 the Farglass developers
icon: electron/shell/icon.png
directories:
  output: release
publish: null

files:
  - dist/**
  - host-profiles/**
  - runtime/**
  - LICENSE
  # ssh2 works without its optional native addon, so nothing is compiled for any platform.
  - "!**/node_modules/{cpu-features,nan,buildcheck}/**"
  - "!**/node_modules/ssh2/lib/protocol/crypto/{build,src}/**"
npmRebuild: false
# Other processes read these, and cannot look inside the archive.
asarUnpack:
  - dist/server/**
  - dist/python/**
  - runtime/**

electronFuses:
  # The local metadata server and engine are this executable, run as Node.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

fileAssociations:
  - { ext: farglass, name: Farglass session, mimeType: application/x-farglass, role: Editor }
  - { ext: visit, name: VisIt index, mimeType: application/x-visit, role: Viewer, rank: Alternate }
  - { ext: silo, name: Silo file, mimeType: application/x-silo, role: Viewer, rank: Alternate }
  - { ext: pvd, name: ParaView collection, mimeType: application/x-pvd, role: Viewer, rank: Alternate }
  - { ext: vtk, name: VTK file, mimeType: application/x-vtk, role: Viewer, rank: Alternate }
  - { ext: vtu, name: VTK unstructured grid, mimeType: application/x-vtu, role: Viewer, rank: Alternate }
  - { ext: vti, name: VTK image, mimeType: application/x-vti, role: Viewer, rank: Alternate }
  - { ext: xmf, name: XDMF file, mimeType: application/x-xdmf, role: Viewer, rank: Alternate }

mac:
  category: public.app-category.graphics-design
  target:
    - { target: dmg, arch: [arm64, x64] }
win:
  target: nsis
nsis:
  oneClick: false
linux:
  category: Science
  executableName: farglass-desktop
  target: AppImage
