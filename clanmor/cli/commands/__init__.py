"""The subcommands of `clanmor`. Each parses its options, calls one function and prints."""
