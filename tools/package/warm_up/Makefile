REMOTE ?= origin

test:
	@git fetch $(REMOTE) main
