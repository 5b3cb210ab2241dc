package epp

// The namespaces of FRED, and of the Estonian registry that ran it in 2010.
const (
	FREDDomainNS  = "http://www.nic.cz/xml/epp/domain-1.4"
	FREDContactNS = "http://www.nic.cz/xml/epp/contact-1.6"
	NssetNS       = "http://www.nic.cz/xml/epp/nsset-1.2"
	KeysetNS      = "http://www.nic.cz/xml/epp/keyset-1.3"
	EnumNS        = "http://www.nic.cz/xml/epp/enumval-1.2"
	ExtraAddrNS   = "http://www.nic.cz/xml/epp/extra-addr-1.0"
	FREDNS        = "http://www.nic.cz/xml/epp/fred-1.5"
	FRED2010NS    = "http://www.nic.cz/xml/epp/fred-1.4"
	EISNS         = "urn:ee:eis:xml:epp:eis-1.0"
)

// FREDPrefixes returns the prefixes that FRED's documentation uses.
func FREDPrefixes() Prefixes {
	return Prefixes{
		"": NS, "epp": NS, "xsi": SchemaInstanceNS, "domain": FREDDomainNS, "contact": FREDContactNS,
		"nsset": NssetNS, "keyset": KeysetNS, "enumval": EnumNS, "extra-addr": ExtraAddrNS, "fred": FREDNS,
	}
}

// EISPrefixes returns those of the Estonian interface of 2010.
func EISPrefixes() Prefixes {
	prefixes := FREDPrefixes()
	prefixes["fred"], prefixes["eis"] = FRED2010NS, EISNS
	delete(prefixes, "extra-addr")
	return prefixes
}
