<?xml version="1.0" encoding="UTF-8"?>
<proposal xmlns="urn:entente:proposal"
    format="1"
    reference="55ae0f401fe784c039ba5daa8587a597"
    round="1"
    at="2026-12-23T02:22:43Z"
    federation="ICV"
    subject="attributes"
    domain="IUG"
    from="host"
    stance="offers">
  <title>Changes to the federated attributes</title>
  <comment by="host" round="1">A note</comment>
  <change number="1" kind="attribute" by="host" answer="accept">
    <after name="subject-function" uri="http://federation-icv.org/ac/ws/authorizations/attributes/subject-function" type="text" closed="true">
      <value>faculty</value>
      <value>learner</value>
    </after>
  </change>
  <change number="2" kind="attribute" by="host" answer="accept">
    <after name="subject-country" uri="http://federation-icv.org/ac/ws/authorizations/attributes/subject-country" type="text" closed="false"/>
  </change>
  <change number="3" kind="attribute" by="host" answer="accept">
    <after name="subject-status" uri="http://federation-icv.org/ac/ws/authorizations/attributes/subject-status" type="text" closed="true">
      <value>active</value>
      <value>suspended</value>
    </after>
  </change>
</proposal>
