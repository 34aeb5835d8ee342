<?xml version="1.0" encoding="UTF-8"?>
<proposal xmlns="urn:entente:proposal"
    format="1"
    reference="a6d4e63f70f2d509a9151a8a792dc862"
    round="1"
    at="2026-12-23T02:22:43Z"
    federation="ICV"
    subject="contracts"
    domain="IUG"
    from="domain"
    stance="offers">
  <title>Changes to IUG&apos;s promoted contracts</title>
  <comment by="domain" round="1">A note</comment>
  <change number="1" kind="contract" by="domain" answer="accept">
    <after service="HelloService" issuer="http://federation-icv.org/sts" dialect="http://federation-icv.org/ac/ws/authorizations/attributes">
      <file path="HelloService.wsdl" base64="false">
        <line>&lt;?xml version=&quot;1.0&quot; encoding=&quot;UTF-8&quot;?&gt;</line>
        <line>&lt;definitions name=&quot;HelloService&quot; targetNamespace=&quot;http://iug.net/hello&quot;</line>
        <line>    xmlns=&quot;http://schemas.xmlsoap.org/wsdl/&quot;</line>
        <line>    xmlns:tns=&quot;http://iug.net/hello&quot;</line>
        <line>    xmlns:xsd=&quot;http://www.w3.org/2001/XMLSchema&quot;</line>
        <line>    xmlns:soap=&quot;http://schemas.xmlsoap.org/wsdl/soap/&quot;</line>
        <line>    xmlns:wsp=&quot;http://www.w3.org/ns/ws-policy&quot;</line>
        <line>    xmlns:wsu=&quot;http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd&quot;</line>
        <line>    xmlns:sp=&quot;http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702&quot;</line>
        <line>    xmlns:t=&quot;http://docs.oasis-open.org/ws-sx/ws-trust/200512&quot;</line>
        <line>    xmlns:wsa=&quot;http://www.w3.org/2005/08/addressing&quot;&gt;</line>
        <line>  &lt;wsp:Policy wsu:Id=&quot;HelloPolicy&quot;&gt;</line>
        <line>    &lt;sp:AsymmetricBinding&gt;</line>
        <line>      &lt;wsp:Policy&gt;</line>
        <line>        &lt;sp:InitiatorToken&gt;</line>
        <line>          &lt;wsp:Policy&gt;</line>
        <line>            &lt;sp:IssuedToken sp:IncludeToken=&quot;http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702/IncludeToken/AlwaysToRecipient&quot;&gt;</line>
        <line>              &lt;sp:Issuer&gt;</line>
        <line>                &lt;wsa:Address&gt;http://federation-icv.org/sts&lt;/wsa:Address&gt;</line>
        <line>              &lt;/sp:Issuer&gt;</line>
        <line>              &lt;sp:RequestSecurityTokenTemplate&gt;</line>
        <line>                &lt;t:TokenType&gt;http://docs.oasis-open.org/wss/oasis-wss-saml-token-profile-1.1#SAMLV1.1&lt;/t:TokenType&gt;</line>
        <line>                &lt;t:KeyType&gt;http://docs.oasis-open.org/ws-sx/ws-trust/200512/PublicKey&lt;/t:KeyType&gt;</line>
        <line>                &lt;t:Claims Dialect=&quot;http://federation-icv.org/ac/ws/authorizations/attributes&quot; xmlns:authz=&quot;http://federation-icv.org/ac/ws/authorizations/attributes&quot;&gt;</line>
        <line>                  &lt;authz:ClaimType Uri=&quot;http://federation-icv.org/ac/ws/authorizations/attributes/subject-country&quot;/&gt;</line>
        <line>                  &lt;authz:ClaimType Uri=&quot;http://federation-icv.org/ac/ws/authorizations/attributes/subject-function&quot;/&gt;</line>
        <line>                  &lt;authz:ClaimType Uri=&quot;http://federation-icv.org/ac/ws/authorizations/attributes/subject-status&quot;/&gt;</line>
        <line>                &lt;/t:Claims&gt;</line>
        <line>              &lt;/sp:RequestSecurityTokenTemplate&gt;</line>
        <line>              &lt;wsp:Policy&gt;</line>
        <line>                &lt;sp:RequireInternalReference/&gt;</line>
        <line>              &lt;/wsp:Policy&gt;</line>
        <line>            &lt;/sp:IssuedToken&gt;</line>
        <line>          &lt;/wsp:Policy&gt;</line>
        <line>        &lt;/sp:InitiatorToken&gt;</line>
        <line>        &lt;sp:RecipientToken&gt;</line>
        <line>          &lt;wsp:Policy&gt;</line>
        <line>            &lt;sp:X509Token sp:IncludeToken=&quot;http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702/IncludeToken/Never&quot;&gt;</line>
        <line>              &lt;wsp:Policy&gt;</line>
        <line>                &lt;sp:WssX509V3Token10/&gt;</line>
        <line>              &lt;/wsp:Policy&gt;</line>
        <line>            &lt;/sp:X509Token&gt;</line>
        <line>          &lt;/wsp:Policy&gt;</line>
        <line>        &lt;/sp:RecipientToken&gt;</line>
        <line>        &lt;sp:AlgorithmSuite&gt;</line>
        <line>          &lt;wsp:Policy&gt;</line>
        <line>            &lt;sp:Basic256Sha256/&gt;</line>
        <line>          &lt;/wsp:Policy&gt;</line>
        <line>        &lt;/sp:AlgorithmSuite&gt;</line>
        <line>        &lt;sp:IncludeTimestamp/&gt;</line>
        <line>      &lt;/wsp:Policy&gt;</line>
        <line>    &lt;/sp:AsymmetricBinding&gt;</line>
        <line>  &lt;/wsp:Policy&gt;</line>
        <line>  &lt;types&gt;</line>
        <line>    &lt;xsd:schema targetNamespace=&quot;http://iug.net/hello&quot;&gt;</line>
        <line>      &lt;xsd:element name=&quot;name&quot; type=&quot;xsd:string&quot;/&gt;</line>
        <line>      &lt;xsd:element name=&quot;greeting&quot; type=&quot;xsd:string&quot;/&gt;</line>
        <line>    &lt;/xsd:schema&gt;</line>
        <line>  &lt;/types&gt;</line>
        <line>  &lt;message name=&quot;helloRequest&quot;&gt;</line>
        <line>    &lt;part name=&quot;body&quot; element=&quot;tns:name&quot;/&gt;</line>
        <line>  &lt;/message&gt;</line>
        <line>  &lt;message name=&quot;helloResponse&quot;&gt;</line>
        <line>    &lt;part name=&quot;body&quot; element=&quot;tns:greeting&quot;/&gt;</line>
        <line>  &lt;/message&gt;</line>
        <line>  &lt;portType name=&quot;Hello&quot;&gt;</line>
        <line>    &lt;operation name=&quot;hello&quot;&gt;</line>
        <line>      &lt;input message=&quot;tns:helloRequest&quot;/&gt;</line>
        <line>      &lt;output message=&quot;tns:helloResponse&quot;/&gt;</line>
        <line>    &lt;/operation&gt;</line>
        <line>  &lt;/portType&gt;</line>
        <line>  &lt;binding name=&quot;HelloBinding&quot; type=&quot;tns:Hello&quot;&gt;</line>
        <line>    &lt;wsp:PolicyReference URI=&quot;#HelloPolicy&quot;/&gt;</line>
        <line>    &lt;soap:binding style=&quot;document&quot; transport=&quot;http://schemas.xmlsoap.org/soap/http&quot;/&gt;</line>
        <line>    &lt;operation name=&quot;hello&quot;&gt;</line>
        <line>      &lt;soap:operation soapAction=&quot;http://iug.net/hello/hello&quot;/&gt;</line>
        <line>      &lt;input&gt;&lt;soap:body use=&quot;literal&quot;/&gt;&lt;/input&gt;</line>
        <line>      &lt;output&gt;&lt;soap:body use=&quot;literal&quot;/&gt;&lt;/output&gt;</line>
        <line>    &lt;/operation&gt;</line>
        <line>  &lt;/binding&gt;</line>
        <line>  &lt;service name=&quot;HelloService&quot;&gt;</line>
        <line>    &lt;port name=&quot;HelloPort&quot; binding=&quot;tns:HelloBinding&quot;&gt;</line>
        <line>      &lt;soap:address location=&quot;http://iug.net/services/HelloService&quot;/&gt;</line>
        <line>    &lt;/port&gt;</line>
        <line>  &lt;/service&gt;</line>
        <line>&lt;/definitions&gt;</line>
        <line></line>
      </file>
    </after>
  </change>
</proposal>
