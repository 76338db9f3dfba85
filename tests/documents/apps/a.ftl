### The app

-brand = Open Window

# A button.
quit = Quit
    .title = Quit
    .accesskey = Q
left =
    Delete { $count ->
        [0] no files
        [one] one file
       *[other] { $count } files
    } from { -brand }.
settings =
    .label = { PLATFORM() ->
        [macos] Preferences
       *[other] Options
    }
