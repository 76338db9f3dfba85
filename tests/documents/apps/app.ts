<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1">
<context>
    <name>Settings</name>
    <message>
        <location filename="main.cpp" line="3"/>
        <source>Quit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Move %1</source>
        <comment>A verb</comment>
        <translation type="unfinished"/>
    </message>
    <message numerus="yes">
        <source>Delete %n file(s).</source>
        <translation type="unfinished">
            <numerusform></numerusform>
            <numerusform></numerusform>
        </translation>
    </message>
    <message>
        <source>Help</source>
        <translation>手引き</translation>
    </message>
    <message>
        <source>Old</source>
        <translation type="vanished">古い</translation>
    </message>
</context>
</TS>
