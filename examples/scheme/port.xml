<?xml version="1.0" encoding="UTF-8"?>
<corpus>
  <PH id="p1">
    <SN id="n1" fonction="sujet">
      <ART id="m1">Le</ART>
      <NC id="m2">capitaine<traits><genre>m</genre></traits></NC>
    </SN>
    <SV>
      <V id="m3">vend<traits><lemma>vendre</lemma><personne>3</personne></traits></V>
      <SN id="n2" fonction="objet">
        <ART id="m4">la</ART>
        <NC id="m5">barque<traits><genre>f</genre></traits></NC>
      </SN>
    </SV>
  </PH>
  <PH id="p2">
    <SN fonction="sujet"><NPR id="m6">Maria</NPR></SN>
    <SV>
      <CL id="m7">la<traits><genre>f</genre></traits></CL>
      <V id="m8">répare<traits><lemma>réparer</lemma><personne>3</personne></traits></V>
    </SV>
  </PH>
  <liens>
    <lien fonction="sujet" tete="m3" dependent="m2"/>
    <lien fonction="objet" tete="m3" dependent="m5"/>
    <lien fonction="sujet" tete="m8" dependent="m6"/>
    <lien fonction="objet" tete="m8" dependent="m7"/>
  </liens>
</corpus>
