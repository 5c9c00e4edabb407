<?xml version="1.0" encoding="UTF-8"?>
<cesAna xmlns="http://www.xces.org/schema/2003" version="1.0">
  <text>The captain sold the old boat to Maria on 3 May 2019.
She repaired it because the hull leaked.
</text>
  <!-- Words -->
  <struct id="w1" type="tok" from="0" to="3"><feat name="lemma" value="the"/><feat name="pos" value="DT"/></struct>
  <struct id="w2" type="tok" from="4" to="11"><feat name="lemma" value="captain"/><feat name="pos" value="NN"/></struct>
  <struct id="w3" type="tok" from="12" to="16"><feat name="lemma" value="sell"/><feat name="pos" value="VBD"/></struct>
  <struct id="w4" type="tok" from="17" to="20"><feat name="lemma" value="the"/><feat name="pos" value="DT"/></struct>
  <struct id="w5" type="tok" from="21" to="24"><feat name="lemma" value="old"/><feat name="pos" value="JJ"/></struct>
  <struct id="w6" type="tok" from="25" to="29"><feat name="lemma" value="boat"/><feat name="pos" value="NN"/></struct>
  <struct id="w7" type="tok" from="30" to="32"><feat name="lemma" value="to"/><feat name="pos" value="IN"/></struct>
  <struct id="w8" type="tok" from="33" to="38"><feat name="lemma" value="Maria"/><feat name="pos" value="NNP"/></struct>
  <struct id="w9" type="tok" from="39" to="41"><feat name="lemma" value="on"/><feat name="pos" value="IN"/></struct>
  <struct id="w10" type="tok" from="42" to="43"><feat name="lemma" value="3"/><feat name="pos" value="CD"/></struct>
  <struct id="w11" type="tok" from="44" to="47"><feat name="lemma" value="May"/><feat name="pos" value="NNP"/></struct>
  <struct id="w12" type="tok" from="48" to="52"><feat name="lemma" value="2019"/><feat name="pos" value="CD"/></struct>
  <struct id="w13" type="tok" from="52" to="53"><feat name="lemma" value="."/><feat name="pos" value="."/></struct>
  <struct id="w14" type="tok" from="54" to="57"><feat name="lemma" value="she"/><feat name="pos" value="PRP"/></struct>
  <struct id="w15" type="tok" from="58" to="66"><feat name="lemma" value="repair"/><feat name="pos" value="VBD"/></struct>
  <struct id="w16" type="tok" from="67" to="69"><feat name="lemma" value="it"/><feat name="pos" value="PRP"/></struct>
  <struct id="w17" type="tok" from="70" to="77"><feat name="lemma" value="because"/><feat name="pos" value="IN"/></struct>
  <struct id="w18" type="tok" from="78" to="81"><feat name="lemma" value="the"/><feat name="pos" value="DT"/></struct>
  <struct id="w19" type="tok" from="82" to="86"><feat name="lemma" value="hull"/><feat name="pos" value="NN"/></struct>
  <struct id="w20" type="tok" from="87" to="93"><feat name="lemma" value="leak"/><feat name="pos" value="VBD"/></struct>
  <struct id="w21" type="tok" from="93" to="94"><feat name="lemma" value="."/><feat name="pos" value="."/></struct>
  <!-- Trees -->
  <struct type="S">
    <struct type="NP" rel="SBJ">
      <struct type="DT" target="w1"/>
      <struct type="NN" target="w2"/>
    </struct>
    <struct type="VP">
      <struct type="VBD" target="w3"/>
      <struct type="NP">
        <struct type="DT" target="w4"/>
        <struct type="JJ" target="w5"/>
        <struct type="NN" target="w6"/>
      </struct>
      <struct type="PP">
        <struct type="IN" target="w7"/>
        <struct type="NP">
          <struct type="NNP" target="w8"/>
        </struct>
      </struct>
      <struct type="PP" rel="TMP">
        <struct type="IN" target="w9"/>
        <struct type="NP">
          <struct type="CD" target="w10"/>
          <struct type="NNP" target="w11"/>
          <struct type="CD" target="w12"/>
        </struct>
      </struct>
    </struct>
    <struct type="." target="w13"/>
  </struct>
  <struct type="S">
    <struct type="NP" rel="SBJ">
      <struct type="PRP" target="w14"/>
    </struct>
    <struct type="VP">
      <struct type="VBD" target="w15"/>
      <struct type="NP">
        <struct type="PRP" target="w16"/>
      </struct>
      <struct type="SBAR" rel="PRP">
        <struct type="IN" target="w17"/>
        <struct type="S">
          <struct type="NP" rel="SBJ">
            <struct type="DT" target="w18"/>
            <struct type="NN" target="w19"/>
          </struct>
          <struct type="VP">
            <struct type="VBD" target="w20"/>
          </struct>
        </struct>
      </struct>
    </struct>
    <struct type="." target="w21"/>
  </struct>
  <!-- Dependencies -->
  <struct rel="det" head="w2" dependent="w1"/>
  <struct rel="nsubj" head="w3" dependent="w2"/>
  <struct rel="det" head="w6" dependent="w4"/>
  <struct rel="amod" head="w6" dependent="w5"/>
  <struct rel="obj" head="w3" dependent="w6"/>
  <struct rel="case" head="w8" dependent="w7"/>
  <struct rel="obl" head="w3" dependent="w8"/>
  <struct rel="case" head="w10" dependent="w9"/>
  <struct rel="obl" head="w3" dependent="w10"/>
  <struct rel="flat" head="w10" dependent="w11"/>
  <struct rel="flat" head="w10" dependent="w12"/>
  <struct rel="punct" head="w3" dependent="w13"/>
  <struct rel="nsubj" head="w15" dependent="w14"/>
  <struct rel="obj" head="w15" dependent="w16"/>
  <struct rel="mark" head="w20" dependent="w17"/>
  <struct rel="det" head="w19" dependent="w18"/>
  <struct rel="nsubj" head="w20" dependent="w19"/>
  <struct rel="advcl" head="w15" dependent="w20"/>
  <struct rel="punct" head="w15" dependent="w21"/>
  <!-- Entities and coreference -->
  <struct id="e1" type="person" target="w8"/>
  <struct id="e2" type="date" target="w10 w11 w12"/>
  <struct id="m1" type="mention" target="w4 w5 w6"/>
  <struct id="m2" type="mention" target="w8"/>
  <struct id="m3" type="mention" target="w14"/>
  <struct id="m4" type="mention" target="w16"/>
  <struct id="c1" type="coref" target="m1 m4"/>
  <struct id="c2" type="coref" target="m2 m3"/>
</cesAna>
