"""The string files of apps. Each module gives a `FORMAT`, whose `read` makes an outline."""
