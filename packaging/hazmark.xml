<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hazmark-project">
    <comment>Hazmark project</comment>
    <comment xml:lang="de">Hazmark-Projekt</comment>
    <sub-class-of type="application/zip"/>
    <icon name="hazmark"/>
    <glob pattern="*.psi"/>
  </mime-type>
  <!-- STEP is declared here because Debian 12's shared-mime-info lacks it. -->
  <mime-type type="model/step">
    <comment>STEP model</comment>
    <comment xml:lang="de">STEP-Modell</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.step"/>
    <glob pattern="*.stp"/>
  </mime-type>
  <mime-type type="model/step+zip">
    <comment>Compressed STEP model</comment>
    <comment xml:lang="de">Komprimiertes STEP-Modell</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.stpz"/>
  </mime-type>
</mime-info>
