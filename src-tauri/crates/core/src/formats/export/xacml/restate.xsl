  <!-- Restates a provider's XACML policies in the attributes of one partner:
       xsltproc from-PARTNER.xsl policy.xml
       It stops at a condition on the subject that it does not know. -->
  <xsl:output method="xml" encoding="UTF-8" indent="yes"/>
  <xsl:strip-space elements="*"/>
  <xsl:preserve-space elements="x:AttributeValue"/>
  <xsl:variable name="subject" select="'urn:oasis:names:tc:xacml:1.0:subject-category:access-subject'"/>
  <xsl:variable name="f" select="'urn:oasis:names:tc:xacml:1.0:function:'"/>

  <xsl:template match="/">
    <xsl:if test="not(x:PolicySet/@PolicySetId = $policies)">
      <xsl:message terminate="yes">This stylesheet is for the policy set <xsl:value-of select="$policies"/>.</xsl:message>
    </xsl:if>
    <xsl:apply-templates/>
  </xsl:template>

  <xsl:template match="@* | node()" name="copy" priority="-1">
    <xsl:copy>
      <xsl:apply-templates select="@* | node()"/>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="@PolicySetId | @PolicyId">
    <xsl:attribute name="{name()}">
      <xsl:value-of select="concat(., ':for:', $partner)"/>
    </xsl:attribute>
  </xsl:template>

  <!-- Descriptions are in the provider's words. -->
  <xsl:template match="x:Description"/>

  <xsl:template match="x:VariableDefinition[@VariableId = 'route-is-open']">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:call-template name="route"/>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="x:Rule[starts-with(@RuleId, 'entrusted:')]">
    <xsl:if test="starts-with(@RuleId, concat('entrusted:', $partner, ':'))">
      <xsl:call-template name="copy"/>
    </xsl:if>
  </xsl:template>

  <xsl:template match="x:Apply">
    <xsl:variable name="function" select="substring-after(@FunctionId, $f)"/>
    <xsl:variable name="claim" select="x:AttributeDesignator[@Category = $subject and not(@Issuer)]"/>
    <xsl:variable name="counted" select="*[1][contains(@FunctionId, '-bag-size')]/x:AttributeDesignator[@Category = $subject and not(@Issuer)]"/>
    <xsl:variable name="list" select="x:Apply[@FunctionId = concat($f, 'string-bag') or @FunctionId = concat($f, 'integer-bag')]"/>
    <xsl:choose>
      <xsl:when test="$claim and x:AttributeValue and ($function = 'string-is-in' or $function = 'integer-is-in')">
        <xsl:call-template name="restate">
          <xsl:with-param name="attribute" select="$claim/@AttributeId"/>
          <xsl:with-param name="test" select="'is'"/>
          <xsl:with-param name="value" select="string(x:AttributeValue)"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:when test="$claim and $list and not($list/*[not(self::x:AttributeValue)]) and contains($function, '-at-least-one-member-of')">
        <Apply FunctionId="{$f}or">
          <xsl:for-each select="$list/*">
            <xsl:call-template name="restate">
              <xsl:with-param name="attribute" select="$claim/@AttributeId"/>
              <xsl:with-param name="test" select="'is'"/>
              <xsl:with-param name="value" select="string(.)"/>
            </xsl:call-template>
          </xsl:for-each>
        </Apply>
      </xsl:when>
      <xsl:when test="$counted and $function = 'integer-greater-than' and x:AttributeValue = '0'">
        <xsl:call-template name="restate">
          <xsl:with-param name="attribute" select="$counted/@AttributeId"/>
          <xsl:with-param name="test" select="'any'"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:when test="$claim and *[2][self::x:AttributeValue] and @FunctionId = 'urn:oasis:names:tc:xacml:3.0:function:any-of'">
        <xsl:call-template name="restate">
          <xsl:with-param name="attribute" select="$claim/@AttributeId"/>
          <xsl:with-param name="test" select="x:Function/@FunctionId"/>
          <xsl:with-param name="value" select="string(x:AttributeValue)"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise>
        <xsl:call-template name="copy"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="x:AttributeDesignator | x:AttributeSelector">
    <xsl:if test="@Category = $subject">
      <xsl:call-template name="refuse">
        <xsl:with-param name="what" select="@AttributeId | @Path"/>
      </xsl:call-template>
    </xsl:if>
    <xsl:call-template name="copy"/>
  </xsl:template>

  <xsl:template name="refuse">
    <xsl:param name="what"/>
    <xsl:message terminate="yes">This stylesheet cannot restate the condition on <xsl:value-of select="$what"/>. Export it and the policies again.</xsl:message>
  </xsl:template>

  <!-- The agreement: its terms, and what each of the provider's conditions asks of the partner. -->
