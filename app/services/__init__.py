"""What a call does, in one transaction. The routes only read the call and write the reply."""
