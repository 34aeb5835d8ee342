"""2,000 contracts of about 17 KB, no two alike, with the federation that promotes them."""

import random

import workloads

DOMAINS, PER_DOMAIN = 20, 100
WORDS = "account order invoice patient grant course parcel permit ledger claim record budget".split()
VERBS = "get list create update cancel approve archive search".split()
TYPES = "string int long boolean dateTime decimal".split()
SECURITY = "http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702"

POLICY = """\
  <wsp:Policy wsu:Id="{name}">
    <wsp:ExactlyOne>
      <wsp:All>
        <sp:TransportBinding>
          <wsp:Policy>
            <sp:TransportToken><wsp:Policy><sp:HttpsToken/></wsp:Policy></sp:TransportToken>
            <sp:AlgorithmSuite><wsp:Policy><sp:Basic256Sha256/></wsp:Policy></sp:AlgorithmSuite>
            <sp:IncludeTimestamp/>
          </wsp:Policy>
        </sp:TransportBinding>
        <sp:SignedSupportingTokens>
          <wsp:Policy>
            <sp:IssuedToken sp:IncludeToken="{security}/IncludeToken/AlwaysToRecipient">
              <sp:Issuer>
                <wsa:Address>{site}/sts</wsa:Address>
              </sp:Issuer>
              <sp:RequestSecurityTokenTemplate>
                <t:TokenType>urn:oasis:names:tc:SAML:2.0:assertion</t:TokenType>
                <t:KeyType>http://docs.oasis-open.org/ws-sx/ws-trust/200512/Bearer</t:KeyType>
                <t:Claims Dialect="http://schemas.xmlsoap.org/ws/2005/05/identity">
{claims}\
                </t:Claims>
              </sp:RequestSecurityTokenTemplate>
              <wsp:Policy><sp:RequireInternalReference/></wsp:Policy>
            </sp:IssuedToken>
          </wsp:Policy>
        </sp:SignedSupportingTokens>
      </wsp:All>
    </wsp:ExactlyOne>
  </wsp:Policy>
"""

CONTRACT = """\
<?xml version="1.0" encoding="UTF-8"?>
<wsdl:definitions name="{name}" targetNamespace="{namespace}" xmlns:tns="{namespace}"
    xmlns:wsdl="http://schemas.xmlsoap.org/wsdl/" xmlns:xsd="http://www.w3.org/2001/XMLSchema"
    xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:wsp="http://www.w3.org/ns/ws-policy"
    xmlns:wsu="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd"
    xmlns:sp="{security}" xmlns:t="http://docs.oasis-open.org/ws-sx/ws-trust/200512"
    xmlns:wsa="http://www.w3.org/2005/08/addressing"
    xmlns:ic="http://schemas.xmlsoap.org/ws/2005/05/identity">
{policy}\
  <wsdl:types>
    <xsd:schema targetNamespace="{namespace}" elementFormDefault="qualified">
{elements}\
    </xsd:schema>
  </wsdl:types>
{messages}\
  <wsdl:portType name="{name}">
{operations}\
  </wsdl:portType>
  <wsdl:binding name="{name}Binding" type="tns:{name}">
    <wsp:PolicyReference URI="#{name}Policy"/>
    <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
{bound}\
  </wsdl:binding>
  <wsdl:service name="{name}">
    <wsdl:port name="{name}Port" binding="tns:{name}Binding">
      <soap:address location="{site}/services/{name}"/>
    </wsdl:port>
  </wsdl:service>
</wsdl:definitions>
"""

ELEMENT = """\
      <xsd:element name="{0}">
        <xsd:complexType>
          <xsd:sequence>
{1}\
          </xsd:sequence>
        </xsd:complexType>
      </xsd:element>
"""

MESSAGE = """\
  <wsdl:message name="{0}">
    <wsdl:part name="parameters" element="tns:{0}"/>
  </wsdl:message>
"""

OPERATION = """\
    <wsdl:operation name="{0}">
      <wsdl:input message="tns:{0}"/>
      <wsdl:output message="tns:{0}Response"/>
    </wsdl:operation>
"""

BOUND = """\
    <wsdl:operation name="{0}">
      <soap:operation soapAction="{1}/{0}"/>
      <wsdl:input><soap:body use="literal"/></wsdl:input>
      <wsdl:output><soap:body use="literal"/></wsdl:output>
    </wsdl:operation>
"""


def contract(dice, site, name):
    every = [verb + word.title() for verb in VERBS for word in WORDS]
    operations, namespace = dice.sample(every, dice.randint(7, 11)), f"{site}/{name}"
    messages = [operation + end for operation in operations for end in ["", "Response"]]
    field = lambda word: f'{" " * 12}<xsd:element name="{word}" type="xsd:{dice.choice(TYPES)}"/>\n'
    fields = lambda: "".join(map(field, dice.sample(WORDS, dice.randint(3, 7))))
    claim = lambda word: f'{" " * 18}<ic:ClaimType Uri="{site}/claims/{word}"/>\n'
    claims = "".join(map(claim, ["role", *dice.sample(WORDS, dice.randint(1, 4))]))
    return CONTRACT.format(
        name=name,
        site=site,
        namespace=namespace,
        security=SECURITY,
        policy=POLICY.format(name=f"{name}Policy", site=site, claims=claims, security=SECURITY),
        elements="".join(ELEMENT.format(message, fields()) for message in messages),
        messages="".join(map(MESSAGE.format, messages)),
        operations="".join(map(OPERATION.format, operations)),
        bound="".join(BOUND.format(operation, namespace) for operation in operations),
    )


def write(folder):
    """Writes `folder/contracts/*.wsdl`, and returns the description beside them."""
    dice, roles = random.Random(7), range(workloads.ROLES)
    (folder / "contracts").mkdir(parents=True, exist_ok=True)
    shared = "".join(f', {{ name = "shared-{word}" }}' for word in WORDS)
    text = workloads.head("Contracts", len(roles)).removesuffix("]\n") + shared + "]\n"
    for number in range(DOMAINS):
        site = f"https://d{number}.example"
        values = workloads.quoted(f"r{role}" for role in roles)
        attributes = [f'{{ name = "role", uri = "{site}/claims/role", values = {values} }}']
        attributes += [f'{{ name = "{word}", uri = "{site}/claims/{word}" }}' for word in WORDS]
        inbound = [workloads.row([f"post=p{role}"], f"role=r{role}") for role in roles]
        inbound += [workloads.row([f"shared-{word}"], word) for word in WORDS]
        text += (
            f'\n[[domains]]\nname = "D{number}"\ntoken_services = ["{site}/sts"]\n'
            f"attributes = {workloads.lines(attributes)}\ninbound = {workloads.lines(inbound)}\n"
        )
        for service in range(PER_DOMAIN):
            name = f"{dice.choice(WORDS).title()}{service}"
            path = f"contracts/D{number}-{name}.wsdl"
            (folder / path).write_text(contract(dice, site, name), encoding="utf-8")
            text += f'\n[[domains.services]]\nname = "{name}"\ncontract = "{path}"\npromoted = true\n'
    description = folder / "contracts.toml"
    description.write_text(text, encoding="utf-8")
    return description
