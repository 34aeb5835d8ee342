<?xml version="1.0" encoding="UTF-8"?>
<proposal xmlns="urn:entente:proposal"
    format="1"
    reference="2ecb367ba082730d8c0514882d9c4dba"
    round="1"
    at="2026-12-23T02:22:42Z"
    federation="ICV"
    subject="outbound"
    domain="Partner"
    from="domain"
    stance="offers">
  <title>Changes to Partner&apos;s outbound table</title>
  <comment by="domain" round="1">A note</comment>
  <change number="1" kind="row" by="domain" answer="accept">
    <before>
      <when name="c" uri="urn:oid:2.5.4.6" type="text" closed="false"/>
      <grant name="subject-country" uri="http://federation-icv.org/ac/ws/authorizations/attributes/subject-country" type="text" closed="false"/>
    </before>
    <comment by="domain" round="1">Why</comment>
  </change>
  <change number="2" kind="row" by="domain" answer="accept">
    <after>
      <when name="affiliation" is="student" uri="urn:oid:1.3.6.1.4.1.5923.1.1.1.1" type="text" closed="true">
        <value>student</value>
      </when>
      <when name="c" is="FR" uri="urn:oid:2.5.4.6" type="text" closed="false"/>
      <grant name="subject-function" is="faculty" uri="http://federation-icv.org/ac/ws/authorizations/attributes/subject-function" type="text" closed="true">
        <value>faculty</value>
      </grant>
    </after>
  </change>
</proposal>
