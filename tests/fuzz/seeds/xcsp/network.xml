<?xml version="1.0" encoding="UTF-8"?>
<instance>
<presentation name="Tür" format="XCSP 2.1" type="CSP" maxConstraintArity="2">Three sizes</presentation>
<domains nbDomains="2">
<domain name="D" nbValues="5">7 1..2 -1 0</domain>
<domain name="E" nbValues="2">0 1</domain>
</domains>
<variables nbVariables="3">
<variable name="5" domain="D"/><variable name="x" domain="D"/>
<variable name="y" domain="E"/>
</variables>
<relations nbRelations="2">
<relation name="next" arity="2" nbTuples="4" semantics="supports">-1 0|0 1|
  1 <!-- a remark
  --> 2 |
  7 9|</relation>
<relation name="ban" arity="1" nbTuples="1" semantics="conflicts">2</relation>
</relations>
<constraints nbConstraints="3">
<constraint name="C0" arity="2" scope="5 x" reference="next"/>
<constraint name="C1" arity="2" scope="y x" reference="next"/>
<constraint name="C2" arity="1" scope="x" reference="ban"/>
</constraints>
</instance>
