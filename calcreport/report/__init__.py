"""From a result to a neutral document, and from that to each format. No standard's rules are here."""
