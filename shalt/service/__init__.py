"""The HTTP service: LibreTranslate's and DeepL's protocols, Shalt's own, and the workbench."""
