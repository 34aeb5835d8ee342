<?xml version="1.0" encoding="UTF-8"?>
<proposal xmlns="urn:entente:proposal"
    format="1"
    reference="45e875b40685202d973085f0a77cbaf2"
    round="1"
    at="2026-12-23T02:25:47Z"
    federation="Supply"
    subject="agreement"
    domain="maker"
    provider="steel"
    from="host"
    stance="offers">
  <title>Changes to steel&apos;s agreement from maker</title>
  <change number="1" kind="entrust" by="host" answer="accept">
    <after service="orders"/>
  </change>
  <change number="2" kind="terms" by="host" answer="accept">
    <before/>
    <after days="mon tue wed thu fri" hours="08:00-18:00" zone="Europe/Berlin"/>
  </change>
</proposal>
